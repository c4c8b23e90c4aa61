// What kubectl and oc work on. Of a cluster's objects only workloads, nodes and virtual machines count.
import { programOf, type Command } from './shell-commands.js';
import { moduleFor, type Modules, type Work } from './work.js';

export const KUBECTL_NAMES: readonly string[] = ['kubectl', 'oc', 'microk8s.kubectl'];

export const KUBECTL_MODULES: Modules = [
  [/^(get|describe|wait|rollout (status|history))\b/, 'kubernetes.core.k8s_info'],
  [/^(exec|rsh)\b/, 'kubernetes.core.k8s_exec'],
  [/^(cp|rsync)\b/, 'kubernetes.core.k8s_cp'],
  [/^logs\b/, 'kubernetes.core.k8s_log'],
  [/^scale\b/, 'kubernetes.core.k8s_scale'],
  [/^rollout undo\b/, 'kubernetes.core.k8s_rollback'],
  [/^(adm )?(drain|(un)?cordon)\b/, 'kubernetes.core.k8s_drain'],
  [/^(adm )?taint\b/, 'kubernetes.core.k8s_taint'],
  [/^(apply|create|delete|replace|patch|label|annotate|set|run)\b/, 'kubernetes.core.k8s'],
];

/** The kinds that count as the command line spells them: singular, plural or short, with or without their group. */
const COUNTED_KIND =
  /^((pod|node|deployment|deploymentconfig|statefulset|daemonset|replicaset|replicationcontroller|job|cronjob|virtualmachine|virtualmachineinstance|vmi?)s?|po|no|deploy|dc|sts|ds|rs|rc|cj|all)(\.v\d\w*)?(\.(apps|batch|extensions|apps\.openshift\.io|kubevirt\.io))?$/i;
/** The verbs after which comes a kind, or a manifest. */
const TAKES_KIND = /^(get|describe|wait|delete|patch|label|annotate|edit|create|apply|replace|scale|set \S+)( |$)/;
/** The verbs that only a pod, a workload or a node can take. */
const OF_WORKLOAD =
  /^(exec|rsh|cp|rsync|logs|attach|debug|run|new-app|rollout|rollback|idle|(adm )?(drain|(un)?cordon|taint|top)|adm (upgrade|node-logs))( |$)/;
/** All other verbs work on permissions, builds, images, services and the client's own settings. */
const OF_NO_NODE =
  /^(log(in|out)|version|completion|config|auth|plugin|whoami|projects?|new-project|kustomize|api-\w+|explain|cluster-info|options|registry|image|mirror|process|adm|policy|expose|secrets?|sa|serviceaccounts|(new|start|cancel)-build|import-image|tag|extract|certificate|status|diff|proxy|port-forward|autoscale)( |$)/;
const TAKES_VALUE =
  /^(-[nolfkpcsevLz]|--(namespace|output|selector|filename|kustomize|patch|patch-file|type|context|(kube)?config|container|as|as-group|token|server|template|field-selector|field-manager|for|timeout|request-timeout|cluster|user|sort-by|grace-period|replicas|image|loglevel|raw|certificate-authority|subresource))$/;
/** Programs through which a manifest passes with its kinds as they were. */
const PASSES_ON = /^(sed|envsubst|tee|grep|egrep|jq|yq|tr)$/;

const isTemplated = (text: string): boolean => /[{$`]/.test(text);

/** The words that are no option or option's value. */
function operandsOf(words: readonly string[]): string[] {
  const own = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  return own.filter((word, at) => !word.startsWith('-') && !TAKES_VALUE.test(own[at - 1] ?? ''));
}

export function workOfKubectl(tool: string, command: Command): Work | undefined {
  const operands = operandsOf(command.words.slice(1));
  const verbAt = operands.findIndex((word) => !isTemplated(word));
  const line = verbAt < 0 ? '' : operands.slice(verbAt).join(' ');
  const work = { tool, module: moduleFor(KUBECTL_MODULES, line) };
  if (OF_WORKLOAD.test(line)) return /^logs (bc|builds?|buildconfigs?)\//.test(line) ? undefined : work;
  if (TAKES_KIND.test(line)) {
    const kinds = command.words.includes('--raw') ? [] : kindsOf(command);
    return !kinds || kinds.some((kind) => COUNTED_KIND.test(kind)) ? work : undefined;
  }
  // A variable in the verb's place may stand for any.
  return operands.length > 0 && verbAt !== 0 && !OF_NO_NODE.test(line) ? work : undefined;
}

/** The kinds that a command works on. Undefined if they are not plain to see, as in a file on the host. */
function kindsOf(command: Command): string[] | undefined {
  const words = command.words.slice(1);
  const files = words.flatMap((word, at) => {
    const [flag, value] = /^(?:-[fk]|--filename|--kustomize)(?:=?(.+))?$/s.exec(word) ?? [];
    return flag === undefined ? [] : (value ?? words[at + 1] ?? '');
  });
  if (files.length > 0)
    return files.every((file) => /^(-|\/dev\/stdin)$/.test(file)) ? kindsReadBy(command) : undefined;
  const operands = operandsOf(words);
  const verbAt = operands.findIndex((word) => !isTemplated(word));
  const [first, ...others] = operands.slice(verbAt + (operands[verbAt] === 'set' ? 2 : 1));
  if (first === undefined) return undefined;
  // Either one list of kinds comes before the names, or each name has its kind, as in `svc/a deploy/b`.
  const targets = first.includes('/') ? [first, ...others.filter((word) => /^([\w.]+\/|[{$])/.test(word))] : [first];
  const kinds = targets.flatMap((target) => (target.split('/')[0] ?? '').split(','));
  return kinds.some(isTemplated) ? undefined : kinds;
}

/** The kinds in what a command reads from its standard input. */
function kindsReadBy(reader: Command): string[] | undefined {
  for (let command = reader; ;) {
    if (command.input !== undefined) return kindsInManifest(command.input);
    const { upstream } = command;
    if (!upstream) return undefined;
    const [program = '', ...words] = upstream.words;
    const name = programOf(program);
    if (name === 'echo' || name === 'printf')
      return kindsInManifest(words.filter((word) => !word.startsWith('-') || word.includes('\n')).join(' '));
    if (KUBECTL_NAMES.includes(name))
      return TAKES_KIND.test(operandsOf(words).join(' ')) && !upstream.upstream ? kindsOf(upstream) : undefined;
    if (!PASSES_ON.test(name) && !(name === 'cat' && words.length === 0)) return undefined;
    command = upstream;
  }
}

/** A manifest with variables is no valid YAML, so its outermost `kind` keys are read from the text. */
function kindsInManifest(text: string): string[] | undefined {
  // A line that is only a variable may hold more documents.
  if (/^(\{[{%]|\$)/m.test(text)) return undefined;
  const inYaml = [...text.matchAll(/^( *)kind: *["']?([^\s"']+)/gm)];
  const outermost = inYaml.reduce((least, [, indent = '']) => Math.min(least, indent.length), Infinity);
  const kinds = [
    ...inYaml.filter(([, indent = '']) => indent.length === outermost).map(([, , kind = '']) => kind),
    ...Array.from(text.matchAll(/"kind\\?" *: *\\?"([^"\\]+)/g), ([, kind = '']) => kind),
  ];
  return kinds.length === 0 || kinds.some((kind) => isTemplated(kind) || kind.endsWith('List')) ? undefined : kinds;
}
