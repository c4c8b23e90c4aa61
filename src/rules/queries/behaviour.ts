import { CONSEQUENCES } from '../../queries/node-table.js';
import type { Probe } from '../../queries/probe/probe.js';
import type { Flaw } from '../../queries/probe/weigh.js';
import { lineInProgram } from '../../queries/query-file.js';
import type { Severity } from '../../source/diagnostics.js';
import { redact } from '../../source/redact.js';
import { isObject, type Json, type JsonObject } from '../../yaml/values.js';
import { defineRule, type BuiltinRule } from '../analysis.js';

interface Behaviour {
  readonly id: string;
  readonly description: string;
  readonly kinds: readonly Flaw['kind'][];
  readonly remedy: string;
}

/** A rule that reports one kind of flaw that running the query showed. Only a proven loss is an error. */
export function behaviourRule({ kinds, remedy, ...about }: Behaviour): BuiltinRule {
  return defineRule({
    ...about,
    severity: 'error',
    tags: ['queries'],
    on: ['query'],
    inspect(context, { entry, probes, home, resolution }, { project }) {
      const found = probes.flatMap(({ module, probe }) =>
        probe.flaws.filter(({ kind }) => kinds.includes(kind)).map((flaw) => ({ module, probe, flaw })),
      );
      // A wildcard need not find something in every module.
      const isPartial = kinds.includes('query-no-output') && found.length < probes.length;
      const severityOf = ({ doubt, consequence }: Flaw): Severity =>
        isPartial || doubt?.isSilence || !consequence ? 'info' : doubt ? 'warning' : 'error';
      const [worst] = ['error', 'warning', 'info'].flatMap((severity) =>
        found.filter(({ flaw }) => severityOf(flaw) === severity),
      );
      const isDeadKey = entry.key.includes('*')
        ? !home && !entry.key.endsWith('.*')
        : resolution !== undefined && resolution.reportedAs !== entry.key;
      if (!worst || (isDeadKey && severityOf(worst.flaw) !== 'error')) return;

      const { flaw, probe } = worst;
      const modules = found
        .filter((each) => severityOf(each.flaw) === severityOf(flaw))
        .flatMap(({ module }) => module ?? []);
      const who =
        modules.length > 0 && modules[0] !== entry.key && flaw.inputs.length > 0
          ? ` of ${modules[0]}${modules.length > 1 ? ` and ${modules.length - 1} more` : ''}`
          : '';
      const effect =
        flaw.kind === 'query-no-output'
          ? 'AWX counts no node.'
          : flaw.consequence
            ? CONSEQUENCES[flaw.consequence]
            : 'AWX discards the event, which holds no node.';
      const lead = flaw.doubt ? `Not proven, because ${flaw.doubt.why}. ` : '';
      const on = flaw.inputs[0] ? `On ${flaw.inputs[0].label}${who}: ` : '';
      const text = project.catalog.store.document(entry.file.path).text;
      context.report(
        `${lead}${on}${flaw.cause} ${effect} ${flaw.doubt ? 'Settle it with a real result in --samples.' : remedy}`,
        {
          severity: severityOf(flaw),
          line: flaw.offset === undefined ? entry.line : lineInProgram(entry, text, flaw.offset),
          details: {
            proven: !flaw.doubt,
            consequence: flaw.consequence ?? null,
            modules,
            inputs: flaw.inputs.map(({ result }) => relevant(result, probe)),
          },
        },
      );
    },
  });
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
  return JSON.parse(redact(JSON.stringify(cut(result)))) as Json;
}
