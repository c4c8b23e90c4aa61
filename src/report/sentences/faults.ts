// The judge's faults in words.
import type { Consequence } from '../../awx/drop-records.js';
import { LONGEST_NAME } from '../../awx/node-table.js';
import { secretsIn, withoutThese } from '../../content/secret-values.js';
import type { Cause, Doubt, Fault, UnknownFields } from '../../queries/judge/fault.js';
import { isReal, type Case } from '../../queries/judge/trial.js';

const CONSEQUENCES: Readonly<Record<Consequence, string>> = {
  'record-dropped': 'AWX drops the record.',
  'event-discarded': 'AWX discards every record that the query gave for that result.',
  'job-lost': 'The whole job loses its nodes.',
  'report-lost': 'AWX stores the record, and metrics-utility then fails to build any usage report.',
};

/** A reader must not take the results that playgraph makes up for real ones. */
const RESULTS: Readonly<Record<Case['kind'], string>> = {
  full: 'a made-up result with every field that the module is known to return',
  minimal: 'a made-up result with only the fields that the module always returns',
  second: 'a made-up result for a second resource',
  'two-in-list': 'a made-up result that lists two resources',
  'empty-list': 'a made-up result with an empty list',
  failure: 'a made-up result of a failed task',
  'loop-summary': 'a made-up result of a whole loop, which holds its items under results',
  shipped: 'the sample result that playgraph ships for the module',
  sample: 'the sample',
  event: 'a result in the given events',
};

export const resultInWords = ({ kind, file }: Case): string => [RESULTS[kind], file].filter(Boolean).join(' ');

/** A query may put a real result's secret under any key, and jq's errors quote it. */
export const secretsOf = ({ trials }: Fault): string[] =>
  trials.filter(isReal).flatMap(({ result }) => secretsIn(result));

const KNOWN_BY: Readonly<Record<UnknownFields['by'], string>> = {
  code: "The module's code does not return",
  docs: "The module's docs do not list",
  results: "Neither the real results nor the module's docs and code have",
};

/** What is wrong, in one or more sentences. A reader would look in vain for a name that playgraph made up. */
export function faultInWords(fault: Fault): string {
  const quotesNames =
    fault.kind === 'query-identity-shared' || (fault.kind === 'query-name-collision' && 'name' in fault);
  const isMadeUp = quotesNames && fault.trials.length > 0 && !fault.trials.some(isReal);
  return `${problemInWords(fault)}${isMadeUp ? ' The names in this example are made up.' : ''}`;
}

function problemInWords(fault: Fault): string {
  return withoutThese(secretsOf(fault), `${causeInWords(fault)} ${evidenceInWords(fault)}`.trim());
}

/** What the result lacks of that which the query reads. It may be empty. */
export function evidenceInWords(fault: Fault): string {
  const { unknownFields: unknown, optional, lacksInvocation } = fault;
  const fields = unknown?.fields
    .slice(0, 3)
    .map(({ name, nearest }) => `.${name}${nearest ? ` (did you mean .${nearest}?)` : ''}`);
  const sentences = [
    unknown && `${KNOWN_BY[unknown.by]} ${fields?.join(', ')}.`,
    optional &&
      `The module does not always return .${optional.field} (returned: ${optional.condition.replace(/\.$/, '')}).`,
    lacksInvocation &&
      "Since ansible-core 2.21, a result has no invocation field (the task's arguments) unless inject_invocation is set.",
  ];
  return sentences.filter(Boolean).join(' ');
}

function causeInWords(cause: Cause): string {
  switch (cause.kind) {
    case 'query-syntax':
      return `jq can't compile the query: ${cause.message}.`;
    case 'query-runtime-error':
      return `The query ${cause.error.kind === 'endless' ? 'does not finish' : 'fails with a jq error'}: ${cause.error.message}.`;
    case 'query-not-object':
      return `The query outputs ${{ null: 'null', array: 'an array' }[cause.type] ?? `a ${cause.type}`}, not an object.`;
    case 'query-identity-missing':
      return 'The query outputs a record whose canonical_facts is missing or empty.';
    case 'query-identity-null':
      return `In the query's output, canonical_facts${cause.path} is null.`;
    case 'query-facts-missing':
      return "The query outputs a record without facts, which AWX's database requires.";
    case 'query-name-missing':
      return cause.isNull
        ? 'The query outputs a record whose name is null.'
        : 'The query outputs a record without a name.';
    case 'query-name-too-long':
      return `The query outputs a node name that is longer than ${LONGEST_NAME} characters.`;
    case 'query-nul-character':
      return `The query outputs a record with a NUL character in ${cause.column}, which PostgreSQL refuses.`;
    case 'query-name-collision':
      if ('list' in cause)
        return `The query's name and canonical_facts each iterate over ${cause.list}, so if the list has two items, different nodes get the same name.`;
      return `Two different nodes are both named "${cause.name}".${cause.other ? ` The other comes from ${cause.other}.` : ''}`;
    case 'query-no-output':
      return cause.isPartial
        ? 'The query misses some of the resources that the module returns.'
        : 'The query outputs nothing.';
    case 'query-identity-shared': {
      const { names, types, other } = cause;
      const shown = names.map((name, at) => `${types ? `the ${types[at]} ` : ''}"${name}"`).join(' and ');
      return `The query gives the same canonical_facts to ${shown}, so AWX stores them as one node.${other ? ` The first comes from ${other}.` : ''}`;
    }
    case 'query-nested-fact':
      return `${cause.path} is an object or a list, but must be a single value such as a string or a number.`;
    case 'query-false-node':
      return cause.hasEmptyName
        ? 'The query outputs a node with an empty name.'
        : 'The query outputs a node for a resource that does not exist, as in check mode.';
  }
}

/** What a fault costs. */
export function effectInWords({ kind, consequence }: Fault): string {
  if (kind === 'query-no-output') return 'AWX counts no node.';
  if (kind === 'query-false-node') return 'AWX counts one node too many.';
  return consequence ? CONSEQUENCES[consequence] : 'No node is lost, since that result holds no resource.';
}

/** Why a fault that is not proven may be a false alarm, as a clause. */
function doubtInWords(doubt: Doubt): string {
  const field = 'field' in doubt ? doubt.field : '';
  const clauses: Record<Doubt['code'], string> = {
    'no-docs': "the module's docs were not found",
    'no-return': 'the module has no RETURN docs',
    'open-field': `the module's docs do not say what .${field} holds`,
    'depends-on-values':
      'the query tests the values in a result, and real values may differ from those that were tried',
    'only-sample': `the module's docs do not fully describe .${field}, so a real result may have more in it`,
    'may-return-more': 'the module may return more fields than its docs list',
    'in-code': `the module's code mentions ${field}, so it may return that field`,
    'list-or-dict': `the module's docs may be wrong about whether .${field} is a list`,
    'own-names': 'the name comes from a fallback in the query, which real resources may never need',
    'may-be-absent': 'a result without that field may have no resource to count',
    'our-sample': "that sample was written from the module's code, and did not come from a real run",
    'may-be-filtered': 'the query tests values, and may be meant to leave this resource out',
    'no-identifier': 'the result holds nothing that looks like an identifier',
    'no-resource': 'the result may hold no resource',
  };
  return clauses[doubt.code];
}

/**
 * What is wrong, what that costs, on which result it shows, and how sure it is. Programs tell an unproven finding by
 * its first two words.
 */
export function faultInFull(fault: Fault, modules = ''): string {
  const [{ doubt }, [trial]] = [fault, fault.trials];
  const what = problemInWords(fault);
  const sentences = [
    doubt ? `Not proven: ${what.charAt(0).toLowerCase()}${what.slice(1)}` : what,
    effectInWords(fault),
    trial && `This happened${modules} on ${resultInWords(trial)}.`,
    doubt && `It may be a false alarm, because ${doubtInWords(doubt)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
