import { entriesOf, type Span } from '../yaml/spans.js';
import type { Range } from './secret-text.js';
import {
  guardBelow,
  guardOfItem,
  secretRanges,
  textsAtSecrets,
  type Guard,
  type NoLogLookup,
  type Siblings,
} from './secret-values.js';

/** An alias is visited in each of its places, since any may be a secret's. Past this many visits all the rest is withheld. */
const MOST_VISITS = 2_000_000;

/** The scalars of a YAML file that hold secrets, each with the parts of its text that do. */
export function secretsInSpans(spans: readonly Span[], lookup: NoLogLookup): Map<Span, Range[]> {
  const found = new Map<Span, Range[]>();
  const whole = ({ text = '' }: Span): Range[] => [[0, text.length]];
  const children = new Set(spans.flatMap((span) => span.children));
  const walker = new SpanWalker();
  for (const root of spans.filter((span) => !children.has(span))) {
    // A list is one of plays or tasks, and a mapping one of variables.
    walker.walk(root, root.isMapping ? {} : { lookup }, (span, text, guard) => {
      const ranges = secretRanges(text, guard);
      const isDisputed = found.has(span) && String(found.get(span)) !== String(ranges);
      if (ranges.length > 0) found.set(span, isDisputed ? whole(span) : ranges);
    });
  }
  return walker.isExhausted ? new Map(spans.filter(({ text }) => text).map((span) => [span, whole(span)])) : found;
}

class SpanWalker {
  #visits = 0;
  /** An alias may stand within what it names. */
  readonly #open = new Set<Span>();

  get isExhausted(): boolean {
    return this.#visits > MOST_VISITS;
  }

  walk(span: Span, guard: Guard, visit: (span: Span, text: string, guard: Guard) => unknown): void {
    if (++this.#visits > MOST_VISITS || this.#open.has(span)) return;
    if (span.text !== undefined) return void visit(span, span.text, guard);
    this.#open.add(span);
    if (span.isMapping) {
      // A key that is set twice, or over a merged one, has a value in the text each time.
      const entries = entriesOf(span);
      const siblings = this.#siblings(new Map(entries));
      for (const [key, value] of entries) this.walk(value, guardBelow(guard, key, siblings), visit);
    } else
      span.children.forEach((item, index, all) => this.walk(item, guardOfItem(guard, all[index - 1]?.text), visit));
    this.#open.delete(span);
  }

  #siblings(entries: ReadonlyMap<string, Span>): Siblings {
    return {
      keys: () => [...entries.keys()],
      text: (key) => entries.get(key)?.text,
      guardedTexts: (key, guard) => {
        const [found, value]: [string[], Span | undefined] = [[], entries.get(key)];
        if (value) this.walk(value, guard, (_, text, within) => found.push(...textsAtSecrets(text, within)));
        return found;
      },
    };
  }
}
