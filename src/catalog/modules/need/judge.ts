import type { ModuleCode } from '../module-code.js';
import { signsOf, type ModuleFacts, type Signs } from './signs.js';
import {
  CONTROLLER_PHRASE,
  MAY_BE_NODE,
  NETWORK_CLIENT,
  OF_RUNTIME_HOST,
  REMOTE_PHRASE,
  WORKLOAD,
  WORKLOAD_PHRASE,
} from './vocabulary.js';

export type NeedKind = 'resource' | 'host' | 'no-node' | 'unsure';

export const NEED_KINDS: readonly NeedKind[] = ['resource', 'host', 'no-node', 'unsure'];

/** Whether a module needs a query. */
export interface Need {
  readonly kind: NeedKind;
  /** The evidence, in one sentence. */
  readonly because: string;
}

const NO_DOCS = { summary: null, options: null };
const resource = (because: string): Need => ({ kind: 'resource', because });
const host = (because: string): Need => ({ kind: 'host', because });
const unsure = (because: string): Need => ({ kind: 'unsure', because });

/**
 * Judges what a module works on. Calling a resource a host hides a real gap, so `host` needs evidence for it and none
 * against it. The first test that applies decides.
 */
export function judgeNeed(facts: ModuleFacts): Need {
  const signs = signsOf(facts);
  return (
    ofOwnConnection(signs, facts) ??
    ofHostProgram(signs) ??
    ofRuntime(signs) ??
    ofRemoteTools(signs) ??
    ofOwnService(signs) ??
    ofNetwork(signs) ??
    ofHost(signs, facts)
  );
}

/** What skimmed code settles: a cloud's kit or program, with nothing beside it that could make the module a `host`. */
export function judgeAtGlance(code: ModuleCode): Need | undefined {
  const { sdk, remoteProgram, connection, runtime } = signsOf({
    name: '',
    docs: NO_DOCS,
    code,
    connections: [],
    about: '',
  });
  const mayDownload = code.own.some(({ imports }) => imports.some((each) => NETWORK_CLIENT.test(each)));
  return (sdk ? mayDownload : (connection ?? runtime)) ? undefined : ofRemoteTools({ sdk, remoteProgram });
}

/** Only Ansible's own connection makes a device the host. */
function ofOwnConnection(
  { connection, client, endpoint, address, login, words, sdk }: Signs,
  { connections, about }: ModuleFacts,
): Need | undefined {
  if (!connection || sdk) return undefined;
  const isDevice = connections.some((kind) => kind !== 'httpapi');
  // Older network modules still take a `provider` in place of the connection.
  if (endpoint && login && !isDevice && client)
    return resource(`Its option ${address} can name the device that it works on.`);
  if (!isDevice && connections.length === 0 && client) return undefined;
  const controller =
    words.find((word) => /^(controller|managed)$/.test(word)) ??
    (isDevice ? undefined : CONTROLLER_PHRASE.exec(about)?.[0]);
  const managed = isDevice ? undefined : words.slice(1).find((word) => /^(host|device|node)s?$/.test(word));
  if (managed)
    return unsure(`It works through Ansible's own connection, but on a "${managed}" that may not be in the inventory.`);
  if (controller)
    return unsure(
      `It works through Ansible's own connection, but on a controller ("${controller}"), whose devices are not in the inventory.`,
    );
  return host(
    `It works through Ansible's own ${isDevice ? 'network' : 'httpapi'} connection, so the device is the inventory host.`,
  );
}

function ofHostProgram({ hostProgram, workload, sdk, remoteProgram }: Signs): Need | undefined {
  return hostProgram && !(workload ?? sdk ?? remoteProgram)
    ? host(`It runs ${hostProgram}, which manages the host itself.`)
    : undefined;
}

/** A container or a virtual machine is a node even on the host, but the images, volumes and networks there are not. */
function ofRuntime({ runtime, words, summary, sdk, endpoint, account, remoteProgram }: Signs): Need | undefined {
  if (!runtime || (sdk && runtime !== 'helm')) return undefined;
  const isOfWorkload = words.some((word) => WORKLOAD.test(word));
  const part = isOfWorkload ? undefined : words.slice(1).find((word) => OF_RUNTIME_HOST.test(word));
  const isRemote =
    runtime !== 'helm' &&
    ((remoteProgram ?? account) !== undefined || (endpoint !== undefined && /^(api_)?host(name)?$/.test(endpoint)));
  if (part && !isRemote)
    return host(`It uses ${runtime}, but only for the host's own ${part}, which does not count as a node.`);
  if (isOfWorkload || WORKLOAD_PHRASE.test(summary) || words.some((word) => runtime.includes(word)))
    return resource(`It uses ${runtime} to work on containers or virtual machines.`);
  return unsure(`Its code names ${runtime}, which runs containers or virtual machines.`);
}

function ofRemoteTools({ sdk, remoteProgram, client, writesFile, writes, account }: Partial<Signs>): Need | undefined {
  // A download may take a bucket as one kind of URL.
  if (sdk && client && writesFile && !writes && !account) return undefined;
  if (sdk) return resource(`Its code uses ${sdk}, which talks to a cloud, a cluster or a controller.`);
  return remoteProgram
    ? resource(`It runs ${remoteProgram}, which talks to a cloud, a cluster or a controller.`)
    : undefined;
}

/** A database or a queue that the module looks for on the host itself is software that the host runs. */
function ofOwnService({
  localEndpoint,
  driver,
  client,
  unknownImport,
  account,
  words,
  workload,
  summary,
}: Signs): Need | undefined {
  if (!localEndpoint || !(driver ?? client ?? unknownImport)) return undefined;
  if (workload) return resource(`It works on a "${workload}" through the service that ${localEndpoint} names.`);
  if (!driver && /^send\b/i.test(summary))
    return unsure(`It sends something to the service that ${localEndpoint} names.`);
  const node = driver
    ? undefined
    : (words.find((word) => MAY_BE_NODE.test(word)) ?? REMOTE_PHRASE.exec(summary)?.[0] ?? account);
  if (node)
    return unsure(
      `It talks to a service on the host unless ${localEndpoint} says otherwise, but "${node}" suggests that it manages something outside the host.`,
    );
  return host(
    `It works on the host's own ${driver ? `database or queue, through ${driver}` : 'software'}, unless ${localEndpoint} says otherwise.`,
  );
}

function ofNetwork(signs: Signs): Need | undefined {
  const {
    client,
    driver,
    unknownImport,
    endpoint,
    account,
    login,
    writes,
    writesFile,
    fileOption,
    usesFiles,
    runsCommands,
    workload,
  } = signs;
  const means = client ?? driver ?? unknownImport;
  if (!means) return undefined;
  const isDownload =
    client &&
    (!unknownImport || writesFile) &&
    !writes &&
    !account &&
    !workload &&
    (usesFiles || runsCommands) &&
    (writesFile || (fileOption && !login));
  if (isDownload) return host(`It only downloads files to the host.`);
  if (endpoint ?? account)
    return resource(`It uses ${means} to connect to the service that its option ${signs.address ?? account} names.`);
  return unsure(`Its code uses ${means}, and nothing says what that connects to.`);
}

function ofHost(signs: Signs, { code }: ModuleFacts): Need {
  const {
    workload,
    endpoint,
    account,
    login,
    summary,
    runsCommands,
    usesFiles,
    localPackage,
    program,
    writesFile,
    settings,
  } = signs;
  if (workload) return (runsCommands ? resource : unsure)(`Its name or summary says that it works on a "${workload}".`);
  const remote =
    account ??
    settings ??
    (endpoint && login && !writesFile ? endpoint : undefined) ??
    REMOTE_PHRASE.exec(summary)?.[0];
  if (remote) return unsure(`Its code shows no connection, but "${remote}" in its docs suggests one.`);
  if (code.language === 'powershell')
    return host('It is PowerShell that runs on the host, and connects to nothing else.');
  if (runsCommands) return host(`It runs ${program ?? 'commands'} on the host, and connects to nothing else.`);
  if (usesFiles) return host("It works on the host's files, and connects to nothing else.");
  if (localPackage) return host(`It works on the host through ${localPackage}, and connects to nothing else.`);
  if (code.language === 'other') return unsure('It is written in a language that playgraph does not read.');
  return unsure('Its code does not show what it works on.');
}
