import { withoutMarks } from '../../awx/exact-json.js';
import type { QueryEntry } from '../../awx/query-file.js';
import { SEVERITIES, type Severity } from '../../base/diagnostics.js';
import { isObject, type Json, type JsonObject } from '../../base/json.js';
import { shownObject, withoutThese } from '../../content/secret-values.js';
import { severityOf, type Fault } from '../../queries/judge/fault.js';
import { holdsIdentifier } from '../../queries/judge/result-content.js';
import { isReal } from '../../queries/judge/trial.js';
import type { QueryVerdict } from '../../queries/judge/verdict.js';
import { faultInFull, secretsOf } from '../../report/sentences/faults.js';
import { defineRule, type BuiltinRule } from '../define-rule.js';
import { reportSharedNames } from './shared-names.js';

interface FaultRule {
  readonly description: string;
  readonly otherKind?: Fault['kind'];
  readonly remedy: string;
  /** Looks for the same fault in another way. */
  readonly also?: BuiltinRule<'query'>['inspect'];
}

/** By the kind of fault, which is also the rule's id. */
const FAULT_RULES: Partial<Record<Fault['kind'], FaultRule>> = {
  'query-facts-missing': {
    description: 'Each record has facts',
    remedy: 'Add facts with a device_type.',
  },
  'query-false-node': {
    description: 'A query gives no node where there is no resource',
    remedy: 'Give a record only if the identifier is there and is not empty.',
  },
  'query-identity-missing': {
    description: 'A record has canonical_facts',
    remedy: "Put the resource's stable identifier in canonical_facts.",
  },
  'query-identity-null': {
    description: 'Nothing in canonical_facts is null',
    remedy: 'Build canonical_facts only from fields that every resource has.',
  },
  'query-identity-shared': {
    description: 'Each resource has an identity of its own',
    remedy:
      "Put the resource's own identifier in canonical_facts. Add its kind if two kinds of resource can have the same id.",
  },
  'query-name-collision': {
    description: 'Different nodes have different names, of at most 255 characters',
    otherKind: 'query-name-too-long',
    also: reportSharedNames,
    remedy: 'Build the name from the identifier.',
  },
  'query-name-missing': {
    description: 'A record has a name',
    remedy: 'Give name a value that every resource has, such as its id.',
  },
  'query-nested-fact': {
    description: 'No value in facts or canonical_facts is an object or a list',
    remedy:
      'Leave that value out, or turn it into a string with tojson. playgraph cover can do that without renaming any node.',
  },
  'query-no-output': {
    description: "A query finds something in its module's result",
    remedy: 'Make the query read a field that the module returns.',
  },
  'query-not-object': {
    description: 'A query gives only objects',
    remedy: "Give one object for each resource, and use jq's empty where there is no resource.",
  },
  'query-nul-character': {
    description: 'No record holds a NUL character',
    remedy: 'Remove the NUL character with split("\\u0000") | join("").',
  },
  'query-runtime-error': {
    description: "A query runs on its module's results without raising or hanging",
    remedy: 'Check the types, and iterate with []? where a list may be missing.',
  },
  'query-syntax': {
    description: 'A query compiles',
    remedy: 'Fix the jq syntax.',
  },
};

export default Object.entries(FAULT_RULES).map(([id, rule]) => faultRule(id, rule));

/** A rule that reports one kind of the judge's faults, once for all the modules that a query serves. */
function faultRule(id: string, { description, otherKind, remedy, also }: FaultRule): BuiltinRule {
  return defineRule({
    id,
    description,
    severity: 'error',
    on: ['query'],
    inspect(context, subject, analysis) {
      also?.(context, subject, analysis);
      const { entry, verdicts, home, resolution } = subject;
      const found = verdicts.flatMap(({ module, verdict }) =>
        verdict.faults
          .filter(({ kind }) => kind === id || kind === otherKind)
          .map((fault) => ({ module, verdict, fault })),
      );
      // A wildcard need not find something in a module that returns no resource.
      const mayPass = id === 'query-no-output' && found.length < verdicts.length;
      const rated = ({ fault }: (typeof found)[number]): Severity =>
        mayPass && !fault.trials.some(({ result }) => holdsIdentifier(result)) ? 'info' : severityOf(fault);
      const [severity] = SEVERITIES.flatMap((each) => found.map(rated).filter((own) => own === each));
      const worst = found.filter((each) => rated(each) === severity);
      const isDeadKey = entry.key.includes('*')
        ? !home && !entry.key.endsWith('.*')
        : resolution !== undefined && resolution.reportedAs !== entry.key;
      if (!worst[0] || (isDeadKey && severity !== 'error')) return;

      const { fault, verdict } = worst[0];
      const modules = worst.flatMap(({ module }) => module ?? []);
      const more = modules.length > 1 ? ` and ${modules.length - 1} more` : '';
      const who = modules.length > 0 && modules[0] !== entry.key ? ` for ${modules[0]}${more}` : '';
      const { text } = analysis.project.loader.document(entry.file.path);
      context.report(`${faultInFull(fault, who)} ${fault.doubt ? howToSettle(fault, verdict) : remedy}`, {
        severity,
        line: fault.kind === 'query-syntax' ? lineInProgram(entry, text, fault.offset) : entry.line,
        details: {
          proven: !fault.doubt,
          consequence: fault.consequence,
          modules,
          inputs: fault.trials.map(({ result }) => relevant(shownObject(withoutMarks(result)), verdict)),
          outputs: fault.trials.map(({ outcome }) =>
            withoutThese<Json>(
              secretsOf(fault),
              'outputs' in outcome ? outcome.outputs.slice(0, 3) : { error: outcome.error },
            ),
          ),
        },
      });
    },
  });
}

/** Someone who has given real results already is told what is still missing in them. */
function howToSettle({ trials }: Fault, { real }: QueryVerdict): string {
  if (!real) return 'To find out, give a real result with --samples or --events.';
  return trials.some(isReal)
    ? 'If that result holds a resource, fix the query.'
    : 'The real results that you gave neither confirm it nor rule it out.';
}

/** A large input cut down to the fields that the query reads. */
function relevant(result: JsonObject, { outline }: QueryVerdict): Json {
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
