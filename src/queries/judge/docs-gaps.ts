// A result that is built from the docs may lack what the module really returns. This says where that may be so.
import { snakeCase } from '../../base/device-types.js';
import { isSlipFor, nearest } from '../../base/did-you-mean.js';
import type { MendedDocs, ModuleDocs, OptionSpec, Specs } from '../../catalog/modules/docs.js';
import type { Outline } from '../jq-outline.js';
import type { Doubt, UnknownFields } from './fault.js';
import { allFields, type Fields } from './result-shape.js';

/** What any result may hold, though no `RETURN` lists it. */
const COMMON = new Set(
  'changed failed msg skipped results item invocation module_args warnings diff ansible_facts'.split(' '),
);

export interface DocsGaps {
  /** Why the query can't be blamed for a value that is not there. Undefined if it can. */
  readonly ofAbsence: Doubt | undefined;
  readonly unknownFields: UnknownFields | undefined;
}

/** @param isClosed Whether the code shows that the result has no other keys than `fields`. */
export function docsGapsOf(
  outline: Outline,
  fields: Fields,
  docs: MendedDocs | undefined,
  isClosed: boolean,
): DocsGaps {
  const { fields: read, root, dependsOnValues, readsAnyKey } = outline;
  const names = new Set(allFields(fields).map(([name]) => name));
  const options = new Map(read.includes('invocation') ? allOptions(docs?.options ?? {}) : []);
  const unknown = read.filter((name) => !names.has(name) && !COMMON.has(name) && !options.has(name));
  const isKnownWhole = (inner: Fields): boolean =>
    [...inner].every(
      ([name, shape]) =>
        !(readsAnyKey || read.includes(name)) ||
        (shape.example !== undefined && !shape.isOpen) ||
        (shape.isClosed && isKnownWhole(shape.fields ?? new Map())),
    );
  const isMissing = (name: string): boolean => !fields.has(name) && !COMMON.has(name);
  const lacksRoot = isClosed && root !== undefined && isMissing(root);
  const isWhole = lacksRoot || (isClosed && isKnownWhole(fields));
  const ofResult = unknown.length > 0 ? outline.fieldsOfResult : [];
  const lacking = unknown.filter((name) => ofResult.includes(name));
  const unread = [...names].filter((name) => !read.includes(name));
  const isByCode = isWhole || lacking.every((name) => docs?.disproved?.includes(name));
  const unknownFields: UnknownFields | undefined =
    lacking.length > 0 && (isWhole || names.size > 0)
      ? { by: isByCode ? 'code' : 'docs', fields: lacking.map((name) => ({ name, nearest: meantBy(name, unread) })) }
      : undefined;
  // What a query does with values can't matter if it finds none.
  const findsNoValue = !readsAnyKey && read.every(isMissing);
  const readsMoreThanCodeSets = read.some((name) => /^(item|results|invocation)$/.test(name));
  const isSure = lacksRoot || (isWhole && (!dependsOnValues || findsNoValue) && !readsMoreThanCodeSets);
  return { ofAbsence: isSure ? undefined : doubtOf(outline, fields, docs, options, unknown), unknownFields };
}

/** Two edits turn most short words into another, such as `name` into `ram`. */
function meantBy(name: string, candidates: readonly string[]): string | undefined {
  const meant = candidates.find((each) => isSlipFor(name, each) || snakeCase(each) === snakeCase(name));
  return meant ?? (name.length >= 10 ? nearest(name, candidates) : undefined);
}

function doubtOf(
  { fields: read, dependsOnValues }: Outline,
  fields: Fields,
  docs: ModuleDocs | undefined,
  options: ReadonlyMap<string, OptionSpec>,
  unknown: readonly string[],
): Doubt | undefined {
  if (fields.size === 0) return { code: docs ? 'no-return' : 'no-docs', confidence: 'undecided' };
  const documented = allFields(fields);
  // What the query reads before it comes to an open field can't lie in that field.
  const mayHoldUnknown = (name: string): boolean =>
    unknown.length === 0 || unknown.some((each) => read.indexOf(each) > read.indexOf(name));
  const open = documented.filter(([name, shape]) => read.includes(name) && shape.isOpen && mayHoldUnknown(name));
  const isUndescribed = (name: string): boolean => {
    if (name === 'invocation') return !docs?.options || (docs.gaps.length > 0 && unknown.length > 0);
    if (options.has(name) && holdsAnything(options.get(name) ?? {})) return true;
    return /^(ansible_facts|results|diff|item)$/.test(name) && !documented.some(([each]) => each === name);
  };
  const field =
    open.find(([, shape]) => !shape.fields?.size && shape.example === undefined)?.[0] ?? read.find(isUndescribed);
  if (field !== undefined) return { code: 'open-field', field, confidence: 'undecided' };
  if (dependsOnValues && !unknown.includes(read[0] ?? ''))
    return { code: 'depends-on-values', confidence: unknown.length === 0 ? 'undecided' : 'suspected' };
  if (open[0]) return { code: 'only-sample', field: open[0][0], confidence: 'suspected' };
  if (!docs?.vocabulary) return { code: 'may-return-more', confidence: 'suspected' };
  const inCode = unknown.find((name) => docs.vocabulary?.includes(name));
  return inCode === undefined ? undefined : { code: 'in-code', field: inCode, confidence: 'undecided' };
}

/** Each option and suboption under its name and its aliases, since `module_args` has what the task wrote. */
function allOptions(options: Specs<OptionSpec>): [string, OptionSpec][] {
  return Object.entries(options).flatMap(([name, option]) => [
    ...[name, ...(option.aliases ?? [])].map((each): [string, OptionSpec] => [each, option]),
    ...allOptions(option.suboptions ?? {}),
  ]);
}

/** A dict without suboptions, a list without `elements` and a `raw` option take any value. */
function holdsAnything({ type = 'str', elements = 'raw', suboptions }: OptionSpec): boolean {
  return !suboptions && /^(dict|raw|json)/.test(type === 'list' ? elements : type);
}
