import type { ScalarEvent } from 'js-yaml';
import type { Limits } from '../base/limits.js';
import { jsYaml, readYamlEvents, YamlError } from './events.js';
import { tagOf } from './tags.js';

/** Where a YAML node is written. An alias is the node that it names. */
export interface Span {
  /** The offset of a collection, or of a scalar's text without its quotes or block header. */
  readonly start: number;
  readonly end: number;
  readonly tag: string | undefined;
  /** The text of a scalar. */
  readonly text?: string;
  /** A list's items, or a mapping's keys and values in turn. */
  readonly children: readonly Span[];
  readonly isMapping: boolean;
}

/** Every node of a YAML text, each once. None if it does not parse. */
export function spansOf(original: string, limits: Limits): Span[] {
  try {
    return readSpans(original, limits);
  } catch (error) {
    if (error instanceof YamlError) return [];
    throw error;
  }
}

function readSpans(original: string, limits: Limits): Span[] {
  const { EVENT_ID, getScalarValue } = jsYaml();
  const { events, text } = readYamlEvents(original, limits);
  const offsetOf = offsetsIn(original, text);
  const all: Span[] = [];
  const anchors = new Map<string, Span>();
  const open: Span[][] = [];
  const scalar = (event: ScalarEvent): Pick<Span, 'start' | 'end' | 'text'> =>
    event.valueStart < 0
      ? { start: 0, end: 0, text: '' }
      : { start: offsetOf(event.valueStart), end: offsetOf(event.valueEnd), text: getScalarValue(text, event) };
  for (const event of events) {
    if (event.type === EVENT_ID.POP) open.pop();
    else if (event.type === EVENT_ID.DOCUMENT) open.push([]);
    else if (event.type === EVENT_ID.ALIAS) {
      const named = anchors.get(text.slice(event.anchorStart, event.anchorEnd));
      if (named) open.at(-1)?.push(named);
    } else {
      const children: Span[] = [];
      const span: Span = {
        ...(event.type === EVENT_ID.SCALAR
          ? scalar(event)
          : { start: offsetOf(event.start), end: offsetOf(event.start) }),
        tag: tagOf(event, text),
        children,
        isMapping: event.type === EVENT_ID.MAPPING,
      };
      all.push(span);
      open.at(-1)?.push(span);
      if (event.anchorStart >= 0) anchors.set(text.slice(event.anchorStart, event.anchorEnd), span);
      if (event.type !== EVENT_ID.SCALAR) open.push(children);
    }
  }
  return all;
}

/** A mapping's keys with their values, those that `<<` merges included. */
export function entriesOf({ children, isMapping }: Span): [key: string, value: Span][] {
  if (!isMapping) return children.flatMap(entriesOf);
  return children.flatMap((value, index): [string, Span][] => {
    if (index % 2 === 0) return [];
    const { text: key = '', tag } = children[index - 1] as Span;
    return key === '<<' || tag === '!!merge' ? entriesOf(value) : [[key, value]];
  });
}

/** A repair only adds spaces, so the original is found by skipping them. */
function offsetsIn(original: string, repaired: string): (offset: number) => number {
  if (original === repaired) return (offset) => offset;
  const offsets = new Uint32Array(repaired.length + 1);
  for (let [from, to] = [0, 0]; from < repaired.length; offsets[++from] = to) if (repaired[from] === original[to]) to++;
  return (offset) => offsets[offset] ?? original.length;
}
