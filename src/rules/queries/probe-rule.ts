import { CONSEQUENCES } from '../../awx/drop-records.js';
import type { QueryEntry } from '../../awx/query-file.js';
import { SEVERITIES, type Severity } from '../../base/diagnostics.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { secretsIn, shownObject, withoutThese } from '../../content/secret-values.js';
import type { ProbeFinding } from '../../queries/probe/findings.js';
import type { Probe } from '../../queries/probe/probe.js';
import { defineRule, type BuiltinRule } from '../define-rule.js';

interface ProbeRule {
  readonly id: string;
  readonly description: string;
  readonly kinds: readonly ProbeFinding['kind'][];
  readonly remedy: string;
  /** Looks for the same fault in another way. */
  readonly also?: BuiltinRule<'query'>['inspect'];
}

/** A rule that reports one kind of finding that running the query showed. Only a proven loss is an error. */
export function probeRule({ kinds, remedy, also, ...about }: ProbeRule): BuiltinRule {
  return defineRule({
    ...about,
    severity: 'error',
    tags: ['queries'],
    on: ['query'],
    inspect(context, subject, analysis) {
      also?.(context, subject, analysis);
      const [{ entry, probes, home, resolution }, { project }] = [subject, analysis];
      const found = probes.flatMap(({ module, probe }) =>
        probe.findings.filter(({ kind }) => kinds.includes(kind)).map((finding) => ({ module, probe, finding })),
      );
      // A wildcard need not find something in a module that returns no resource.
      const isPartial = kinds.includes('query-no-output') && found.length < probes.length;
      const severityOf = ({ finding: { unproven, consequence }, probe }: (typeof found)[number]): Severity => {
        if ((isPartial && !probe.holdsResource) || unproven?.docsAreSilent || !consequence) return 'info';
        return unproven ? 'warning' : 'error';
      };
      const [worst] = SEVERITIES.flatMap((severity) => found.filter((each) => severityOf(each) === severity));
      const isDeadKey = entry.key.includes('*')
        ? !home && !entry.key.endsWith('.*')
        : resolution !== undefined && resolution.reportedAs !== entry.key;
      if (!worst || (isDeadKey && severityOf(worst) !== 'error')) return;

      const { finding, probe } = worst;
      const modules = found
        .filter((each) => severityOf(each) === severityOf(worst))
        .flatMap(({ module }) => module ?? []);
      const who =
        modules.length > 0 && modules[0] !== entry.key && finding.inputs.length > 0
          ? ` of ${modules[0]}${modules.length > 1 ? ` and ${modules.length - 1} more` : ''}`
          : '';
      const effect = effectOf(finding);
      const lead = finding.unproven ? `Not proven, because ${finding.unproven.why}. ` : '';
      const on = finding.inputs[0] ? `On ${finding.inputs[0].label}${who}: ` : '';
      const text = project.loader.document(entry.file.path).text;
      // A query may put a sample's secret under any key, and jq's errors quote it.
      const secrets = finding.inputs.flatMap(({ kind, result }) => (kind === 'sample' ? secretsIn(result) : []));
      context.report(
        `${lead}${on}${withoutThese(secrets, finding.cause)} ${effect} ${finding.unproven ? 'Settle it with a real result in --samples.' : remedy}`,
        {
          severity: severityOf(worst),
          line: finding.offset === undefined ? entry.line : lineInProgram(entry, text, finding.offset),
          details: {
            proven: !finding.unproven,
            consequence: finding.consequence ?? null,
            modules,
            inputs: finding.inputs.map(({ result }) => relevant(shownObject(result), probe)),
            outputs: finding.inputs.map(({ outcome }) =>
              withoutThese<Json>(
                secrets,
                'outputs' in outcome ? outcome.outputs.slice(0, 3) : { error: outcome.error },
              ),
            ),
          },
        },
      );
    },
  });
}

function effectOf({ kind, consequence }: ProbeFinding): string {
  if (kind === 'query-no-output') return 'AWX counts no node.';
  return consequence ? CONSEQUENCES[consequence] : 'AWX discards the event, which holds no node.';
}

/** A large input cut down to the fields that the query reads. */
function relevant(result: JsonObject, { outline }: Probe): Json {
  const cut = (value: Json): Json => {
    if (Array.isArray(value)) return value.slice(0, 3).map(cut);
    if (!isObject(value) || JSON.stringify(value).length < 120) return value;
    const read = Object.entries(value).filter(([key]) => outline.fields.includes(key));
    return Object.fromEntries(
      read.length > 0 ? read.map(([key, item]) => [key, cut(item)]) : Object.keys(value).map((key) => [key, '…']),
    );
  };
  return cut(result);
}

/** The line in the file on which a place in an entry's program stands. YAML folds only white space, so the rest is counted. */
function lineInProgram({ data, program = '', line }: QueryEntry, text: string, offset: number): number {
  const first = data?.lineOf('query') ?? line;
  const lines = text.split('\n').slice(first - 1, data?.endLine);
  let left = program.slice(0, offset + 1).replace(/\s/g, '').length;
  for (const [index, each] of lines.entries()) {
    left -= (index === 0 ? each.replace(/^.*?query["']?:\s*([|>].*)?/, '') : each).replace(/\s/g, '').length;
    if (left <= 0) return first + index;
  }
  return first + lines.length - 1;
}
