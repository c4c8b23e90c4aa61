// jq has no error codes, so this is the one place that reads its messages.

export interface JqError {
  /** `on-null`: a value was missing. `type-clash`: one was there, with a type that the program can't take. */
  readonly kind: 'on-null' | 'type-clash' | 'endless' | 'other';
  readonly message: string;
}

// A message quotes keys and values, which may hold any word. So these match only where jq puts the name of a type.
const ON_NULL =
  /^null \(null\)|\) and null \(null\) cannot|^Cannot iterate over null|^Cannot index (null|\w+ with null)/;
const TYPE_CLASH = /^Cannot (index|iterate over) |^\w+ \(.*\) cannot be /s;

export function jqErrorOf(message: string, isEndless = false): JqError {
  if (isEndless) return { kind: 'endless', message };
  if (ON_NULL.test(message)) return { kind: 'on-null', message };
  return { kind: TYPE_CLASH.test(message) ? 'type-clash' : 'other', message };
}
