import type { InferredShape } from '../../catalog/modules/results/inferred-shape.js';
import type { Fields, Shape } from './result-shape.js';

/** Where the code does not show what a value is, these names are taken for text. `state` often holds the whole resource. */
const NAMES_A_SCALAR = /(id|arn|name|serial|.state|status|type|region|zone|url|path)$/i;
const OPEN: Shape = {
  list: 'either',
  isConfirmed: false,
  fields: undefined,
  isOpen: true,
  example: undefined,
  condition: undefined,
};

/** The fields that the docs give, mended by what the code and the tests show. */
export function withInferred(documented: Fields, inferred: InferredShape | undefined, isTop = true): Fields {
  if (inferred?.kind !== 'dict') return documented;
  const own = Object.entries(inferred.fields ?? {}).filter(([name]) => !isTop || !/^(changed|failed|msg)$/.test(name));
  const shapes = own.map(([name, value]): [string, Shape] => {
    const shape = shapeOfInferred(name, documented.get(name), value);
    // At the top, a key is left out mostly when there is no resource.
    const isOptional = value.isOptional && !(isTop && shape.example === undefined);
    return [name, isOptional ? { ...shape, condition: 'only in some cases, according to the code' } : shape];
  });
  return new Map([...(inferred.isClosed ? [] : documented), ...shapes]);
}

function shapeOfInferred(name: string, documented: Shape | undefined, value: InferredShape): Shape {
  const scalar = {
    ...OPEN,
    list: false,
    isConfirmed: true,
    isOpen: false,
    example: `${name}-1`,
    condition: documented?.condition,
  };
  if (value.kind === 'scalar') return { ...scalar, example: documented?.example ?? value.literal ?? scalar.example };
  if (value.kind === 'unknown' || value.kind === 'none')
    return documented ?? (NAMES_A_SCALAR.test(name) ? scalar : OPEN);
  const inner = value.kind === 'list' ? value.item : value;
  const base = { ...(documented ?? OPEN), list: value.kind === 'list', isConfirmed: true };
  if (inner?.kind === 'scalar')
    return { ...base, fields: undefined, isOpen: false, example: documented?.example ?? `${name}-1` };
  if (inner?.kind !== 'dict') return base;
  const fields = withInferred(base.fields ?? new Map(), inner, false);
  // A dict that the code only starts is filled out of our sight.
  const isClosed = inner.isClosed === true && fields.size > 0;
  return {
    ...base,
    fields: isClosed || fields.size > 0 ? fields : base.fields,
    example: undefined,
    isOpen: !isClosed && base.isOpen,
    isClosed,
  };
}
