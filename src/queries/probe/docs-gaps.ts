import { nearest } from '../../base/did-you-mean.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import type { Outline } from '../jq-outline.js';
import { allFields, type Fields } from './result-shape.js';

/** Why a result built from the docs may not be what the module returns. */
export interface Unproven {
  readonly why: string;
  /** Whether the docs say nothing on the matter, as opposed to something else than the query expects. */
  readonly docsAreSilent: boolean;
}

/** What any result may hold, though no `RETURN` lists it. */
const COMMON = new Set(
  'changed failed msg skipped results item invocation module_args warnings diff ansible_facts'.split(' '),
);

export interface DocsGaps {
  /** Against blaming the query for a value that is not there. */
  readonly ofAbsence: Unproven | undefined;
  /** The fields that the query reads and the docs lack, in words. */
  readonly hint: string;
}

export function docsGapsOf(
  { fields: read, dependsOnValues, readsAnyKey }: Outline,
  fields: Fields,
  docs: ModuleDocs | undefined,
  /** Whether the code shows that the result has no other keys. */
  isClosed: boolean,
): DocsGaps {
  const documented = allFields(fields);
  const names = new Set(documented.map(([name]) => name));
  const isOption = (name: string): boolean => read.includes('invocation') && Object.hasOwn(docs?.options ?? {}, name);
  const unknown = read.filter((name) => !names.has(name) && !COMMON.has(name) && !isOption(name));
  const hints = unknown
    .slice(0, 3)
    .map((name) => `.${name}${nearest(name, names) ? ` (but .${nearest(name, names)})` : ''}`);
  const isKnownWhole = (inner: Fields): boolean =>
    [...inner].every(
      ([name, shape]) =>
        !(readsAnyKey || read.includes(name)) ||
        (shape.example !== undefined && !shape.isOpen) ||
        (shape.isClosed && isKnownWhole(shape.fields ?? new Map())),
    );
  const isWhole = isClosed && isKnownWhole(fields);
  const hint =
    hints.length > 0 && (isWhole || names.size > 0)
      ? ` ${isWhole ? "The module's code returns" : 'The docs list'} no ${hints.join(', ')}.`
      : '';
  // What a query does with values can't matter if it finds none.
  const findsNoValue = !readsAnyKey && !read.some((name) => fields.has(name) || COMMON.has(name));
  if (isWhole && (!dependsOnValues || findsNoValue) && !read.some((name) => /^(item|results|invocation)$/.test(name)))
    return { ofAbsence: undefined, hint };

  const unproven = (why: string, docsAreSilent: boolean): DocsGaps => ({ ofAbsence: { why, docsAreSilent }, hint });
  if (fields.size === 0)
    return unproven(docs ? 'the module documents no RETURN' : "the module's docs are not at hand", true);
  const open = documented.filter(([name, shape]) => read.includes(name) && shape.isOpen);
  const [blank] = open.find(([, shape]) => !shape.fields?.size && shape.example === undefined) ?? [];
  if (blank) return unproven(`the docs do not say what .${blank} holds`, true);
  const common = read.find((name) => /^(ansible_facts|results|diff|item)$/.test(name) && !names.has(name));
  if (common ?? (read.includes('invocation') && !docs?.options))
    return unproven(`the docs do not say what .${common ?? 'invocation'} holds`, true);
  if (dependsOnValues && !unknown.includes(read[0] ?? ''))
    return unproven('the query depends on values, of which the docs give only samples', unknown.length === 0);
  if (open[0]) return unproven(`the docs give only a sample of .${open[0][0]}`, false);
  if (!docs?.vocabulary) return unproven('the module may return more than its docs list', false);
  const inCode = unknown.find((name) => docs.vocabulary?.includes(name));
  return inCode ? unproven(`the module's code mentions ${inCode}`, true) : { ofAbsence: undefined, hint };
}
