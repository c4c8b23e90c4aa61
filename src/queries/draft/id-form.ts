import type { Holder } from './choose-identity.js';
import type { IdKind } from './identifiers.js';

/** What a thing's ids look like. Where that is known, a draft need not find out for each result. */
export type IdForm = 'integer' | 'uuid' | 'any';

/** The form that a module's ids have, unless another module of the same thing shows a different one. */
export function idFormOf(holder: Holder, others: readonly Holder[], kind: IdKind): IdForm {
  const formOf = ({ resource }: Holder): IdForm | undefined => {
    const field = resource.identifiers.get(kind) ?? '';
    const example = resource.fields.get(field)?.example;
    if (typeof example === 'number') return 'integer';
    if (typeof example !== 'string' || example === `${field}-1`) return undefined;
    return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(example) ? 'uuid' : 'any';
  };
  const [form = 'any', other] = new Set([holder, ...others].flatMap((each) => formOf(each) ?? []));
  if (other !== undefined) return 'any';
  // A query that takes only UUIDs would give nothing on the ids that `check` makes up where the docs have no sample.
  const own = [holder, ...others.filter(({ profile }) => profile === holder.profile)];
  return form === 'uuid' && !own.every(formOf) ? 'any' : form;
}
