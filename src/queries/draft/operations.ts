// Many APIs answer a change with a task or an operation. Its id is new in every run, so it must never name a node.
import { snakeCase } from '../../base/device-types.js';
import type { Fields } from '../judge/result-shape.js';
import { nounOf } from './subject.js';
import { WRAPPER } from './vocabulary.js';

const OPERATION = /(^|_)(task|job|operation|action)$/;
const PROGRESS = /^((percent(age)?|pct)_(complete|done)\w*|(progress|completion)_percent\w*|operation_(type|name))$/;
/** "The status of the restore task", but not "The VM that the task made". */
const DESCRIBES_OPERATION =
  /^(the |an? )?((status|state|details|result|outcome|(external |unique )?(id|uuid|identifier)) of (the |an? )?)?([\w-]+ )?(task|job|operation)( (that|which|for|id|uuid|details|status|response|result|info\w*)\b|\W*$)/i;
const BARE_ID = /^(ext_)?(uu|gu)?id$/;
/** A machine may tell of its progress too, but beside many other things. */
const FEW_FIELDS = 8;

/** The field by which an object shows that it is an operation. */
export function progressField(fields: Fields): string | undefined {
  return [...fields.keys()].find(
    (name) => PROGRESS.test(snakeCase(name)) || (name === 'progress' && fields.size <= FEW_FIELDS),
  );
}

/** A result without its operations. `describe` gives what the docs say of one of its keys. */
export function withoutOperations(fields: Fields, describe: (key: string) => string): Fields {
  const isOperation = progressField(fields) !== undefined;
  return new Map(
    [...fields].flatMap(([key, shape]): [] | [[string, typeof shape]] => {
      const [noun, inner] = [nounOf(key), shape.fields];
      if (inner && OPERATION.test(noun)) return [];
      if (!(inner ? WRAPPER.test(noun) : BARE_ID.test(snakeCase(key)))) return [[key, shape]];
      if (DESCRIBES_OPERATION.test(describe(key))) return [];
      if (!inner) return isOperation ? [] : [[key, shape]];
      return progressField(inner) ? [] : [[key, { ...shape, fields: withoutOperations(inner, () => '') }]];
    }),
  );
}
