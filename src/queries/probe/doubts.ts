import type { ModuleDocs } from '../../catalog/docs/model.js';
import { nearest } from '../../source/suggest.js';
import type { Outline } from '../jq/outline.js';
import { allFields, type Fields } from './shape.js';

/** Why a result built from the docs may not be what the module returns. */
export interface Doubt {
  readonly why: string;
  /** Whether the docs say nothing on the matter, as opposed to something else than the query expects. */
  readonly isSilence: boolean;
}

/** What any result may hold, though no `RETURN` lists it. */
const COMMON = new Set(
  'changed failed msg skipped results item invocation module_args warnings diff ansible_facts'.split(' '),
);

export interface Doubts {
  /** Against blaming the query for a value that is not there. */
  readonly ofAbsence: Doubt | undefined;
  /** The fields that the query reads and the docs lack, in words. */
  readonly hint: string;
}

export function doubtsOf(
  { fields: read, dependsOnValues }: Outline,
  fields: Fields,
  docs: ModuleDocs | undefined,
): Doubts {
  const documented = allFields(fields);
  const names = new Set(documented.map(([name]) => name));
  const isOption = (name: string): boolean => read.includes('invocation') && Object.hasOwn(docs?.options ?? {}, name);
  const unknown = read.filter((name) => !names.has(name) && !COMMON.has(name) && !isOption(name));
  const hints = unknown
    .slice(0, 3)
    .map((name) => `.${name}${nearest(name, names) ? ` (but .${nearest(name, names)})` : ''}`);
  const hint = hints.length > 0 && names.size > 0 ? ` The docs list no ${hints.join(', ')}.` : '';

  const doubt = (why: string, isSilence: boolean): Doubts => ({ ofAbsence: { why, isSilence }, hint });
  if (fields.size === 0)
    return doubt(docs ? 'the module documents no RETURN' : "the module's docs are not at hand", true);
  const open = documented.filter(([name, shape]) => read.includes(name) && shape.isOpen);
  const [blank] = open.find(([, shape]) => !shape.fields?.size && shape.example === undefined) ?? [];
  if (blank) return doubt(`the docs do not say what .${blank} holds`, true);
  const common = read.find((name) => /^(ansible_facts|results|diff|item)$/.test(name) && !names.has(name));
  if (common ?? (read.includes('invocation') && !docs?.options))
    return doubt(`the docs do not say what .${common ?? 'invocation'} holds`, true);
  if (dependsOnValues && !unknown.includes(read[0] ?? ''))
    return doubt('the query depends on values, of which the docs give only samples', unknown.length === 0);
  if (open[0]) return doubt(`the docs give only a sample of .${open[0][0]}`, false);
  if (!docs?.vocabulary) return doubt('the module may return more than its docs list', false);
  const inCode = unknown.find((name) => docs.vocabulary?.includes(name));
  return inCode ? doubt(`the module's code mentions ${inCode}`, true) : { ofAbsence: undefined, hint };
}
