import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { problem, type Problem } from '../base/diagnostics.js';
import { limitName, type Limits } from '../base/limits.js';
import { jsYaml, quotable, tooDeep, YamlError } from './events.js';
import { plainScalar } from './scalars.js';
import { KEY_TAG, tagOf } from './tags.js';
import { asList, asText, Mapping, Sequence, Tagged, type Value } from './values.js';

type NodeEvent = ScalarEvent | MappingEvent | SequenceEvent;

interface Anchor {
  readonly value: Value;
  readonly size: number;
  readonly height: number;
}

const KNOWN_TAG =
  /^(!|!unsafe|!vault(-encrypted)?|!!(str|int|float|bool|null|map|seq|set|omap|pairs|binary|timestamp|python\/(dict|unicode)))$/;
/** An alias repeats a long text at no cost, but each output spells it out. */
const LETTERS_IN_A_VALUE = 32;
const EMPTY_KEY = /[\s,[{]:/g;
const FLOW_END = /(?:[^\]}#]|#.*)*/y;

/** Turns a parser's events into values with line numbers, as Ansible's constructor does. */
export class Composer {
  readonly problems: Problem[] = [];
  readonly #yaml = jsYaml();
  readonly #anchors = new Map<string, Anchor>();
  #next = 0;
  /** How far the text has been read, and that offset's line. Events come in order, so it only moves forward. */
  #offset = 0;
  #line = 1;
  #nextBreak: number;
  /** The line on which the node read last began. */
  #nodeLine = 1;
  #size = 0;
  #expanded = 0;
  #deepest = 0;
  #unsafe = false;

  constructor(
    private readonly events: readonly Event[],
    private readonly text: string,
    private readonly limits: Limits,
  ) {
    this.#nextBreak = text.indexOf('\n');
  }

  document(): Value {
    if (this.events.length === 0) return null;
    this.#next = 1;
    const value = this.#node(0);
    if (this.#next + 1 < this.events.length) {
      this.#advance(this.text.indexOf('\n---', this.#offset) + 1);
      this.#refuse('a second YAML document starts here, and only the first was read');
    }
    return value;
  }

  #node(depth: number, isKey = false): Value {
    const event = this.events[this.#next++] as NodeEvent | AliasEvent;
    if (event.type === this.#yaml.EVENT_ID.ALIAS) return this.#alias(event, depth);
    if (event.anchorStart < 0) return this.#content(event, depth, isKey);
    const [size, deepest] = [this.#size, this.#deepest];
    this.#deepest = depth;
    const value = this.#content(event, depth, isKey);
    const anchor = { value, size: this.#size - size, height: this.#deepest - depth };
    this.#anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), anchor);
    this.#deepest = Math.max(deepest, this.#deepest);
    return value;
  }

  #content(event: NodeEvent, depth: number, isKey: boolean): Value {
    // A node starts at its anchor or tag, which may stand on the line above its content.
    if (event.anchorStart >= 0) this.#advance(event.anchorStart);
    else if (event.tagStart >= 0) this.#advance(event.tagStart);
    else this.#advance(event.type === this.#yaml.EVENT_ID.SCALAR ? event.valueStart : event.start);
    const line = this.#line;
    this.#grow(1, depth);
    const tag = tagOf(event, this.text);
    if (tag !== undefined && !KNOWN_TAG.test(tag) && !(isKey && KEY_TAG.test(tag)))
      this.#refuse(`it does not know the tag ${quotable(tag, this.text, event.tagStart)}`);
    const wasUnsafe = this.#unsafe;
    this.#unsafe ||= tag === '!unsafe';
    const value =
      event.type === this.#yaml.EVENT_ID.SCALAR ? this.#scalar(event, tag) : this.#collection(event, line, depth + 1);
    this.#unsafe = wasUnsafe;
    this.#nodeLine = line;
    return value;
  }

  #scalar(event: ScalarEvent, tag: string | undefined): Value {
    let end = event.valueEnd;
    const isBlock = event.style >= this.#yaml.SCALAR_STYLE.LITERAL_BLOCK;
    while (isBlock && end > 0 && this.text.charCodeAt(end - 1) <= 32) end--;
    this.#advance(end);
    if (tag?.startsWith('!vault')) return new Tagged('vault', '<vault>');
    let text = event.valueStart < 0 ? '' : this.#yaml.getScalarValue(this.text, event);
    this.#size += Math.floor(text.length / LETTERS_IN_A_VALUE);
    // libyaml adds no line break that the file lacks.
    if (isBlock && event.valueEnd === this.text.length && this.#nextBreak < 0) text = text.replace(/\n$/, '');
    if (tag === undefined ? event.style === this.#yaml.SCALAR_STYLE.PLAIN : /^!!(int|float|bool|null)$/.test(tag)) {
      const value = plainScalar(text);
      if (typeof value !== 'string') return value;
    }
    return this.#unsafe ? new Tagged('unsafe', text) : text;
  }

  #collection(event: MappingEvent | SequenceEvent, line: number, depth: number): Value {
    this.#advance(event.start);
    const value = event.type === this.#yaml.EVENT_ID.MAPPING ? this.#mapping(depth) : this.#sequence(depth);
    if (event.style === this.#yaml.COLLECTION_STYLE.FLOW && '[{'.includes(this.text.charAt(event.start))) {
      FLOW_END.lastIndex = this.#offset;
      FLOW_END.test(this.text);
      this.#advance(FLOW_END.lastIndex + 1);
    }
    if (value instanceof Mapping) [value.line, value.endLine] = [line, this.#line];
    return value;
  }

  #sequence(depth: number): Sequence {
    const sequence = new Sequence();
    while (!this.#closes()) {
      sequence.items.push(this.#node(depth));
      sequence.lines.push(this.#nodeLine);
    }
    return sequence;
  }

  #mapping(depth: number): Mapping {
    const own = new Mapping();
    let merged: Value[] | undefined;
    while (!this.#closes()) {
      const event = this.events[this.#next] as ScalarEvent;
      const { style, valueStart, anchorStart, tagStart } = event;
      const isPlain = style === this.#yaml.SCALAR_STYLE.PLAIN;
      if (isPlain && Math.max(valueStart, anchorStart, tagStart) < 0) {
        EMPTY_KEY.lastIndex = this.#offset;
        if (EMPTY_KEY.test(this.text)) this.#advance(EMPTY_KEY.lastIndex);
        this.#refuse('a colon has no key before it');
      }
      const key = this.#key(this.#node(depth, true));
      const line = this.#nodeLine;
      const value = this.#node(depth);
      const tag = tagStart >= 0 ? tagOf(event, this.text) : undefined;
      if (tag === '!!merge' || (key === '<<' && (tag === undefined ? isPlain : tag === '!'))) {
        // Of several merged mappings the first wins, so it is applied last.
        merged = [...(merged ?? []), ...(value === null ? [null] : asList(value)).toReversed()];
        continue;
      }
      if (own.has(key)) {
        this.problems.push(problem('warning', 'duplicate-key', line, `${key} is set twice; the last value wins.`));
      }
      own.set(key, value, line);
    }
    return merged ? this.#merge([...merged, own]) : own;
  }

  #key(key: Value): string {
    if (!(key instanceof Mapping || key instanceof Sequence)) return asText(key) ?? 'null';
    this.#refuse('a mapping or list is used as a key; quote a value that starts with {{');
    return '<invalid key>';
  }

  #merge(layers: readonly Value[]): Mapping {
    const entries = new Map<string, [string, Value, number]>();
    for (const layer of layers) {
      if (layer instanceof Mapping) for (const entry of layer.located()) entries.set(entry[0], entry);
      else this.#refuse('<< can merge only mappings');
    }
    const result = new Mapping();
    for (const entry of entries.values()) result.set(...entry);
    return result;
  }

  #alias(event: AliasEvent, depth: number): Value {
    this.#advance(event.anchorEnd);
    this.#nodeLine = this.#line;
    const name = this.text.slice(event.anchorStart, event.anchorEnd);
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      const shown = quotable(name, this.text, event.anchorStart);
      throw new YamlError('yaml-syntax', this.#line, `The alias *${shown} has no finished anchor before it.`);
    }
    this.#grow(anchor.size, depth + anchor.height);
    this.#expanded += anchor.size;
    if (this.#expanded > this.limits.aliasExpansion) {
      const limit = limitName('aliasExpansion', this.limits);
      throw new YamlError('limit-exceeded', this.#line, `The aliases expand to more values than ${limit}.`);
    }
    return anchor.value;
  }

  #grow(size: number, depth: number): void {
    this.#size += size;
    if (depth > this.#deepest) this.#deepest = depth;
    if (depth > this.limits.depth) throw tooDeep(this.#line, this.limits);
  }

  #closes(): boolean {
    if (this.events[this.#next]?.type !== this.#yaml.EVENT_ID.POP) return false;
    this.#next++;
    return true;
  }

  #advance(offset: number): void {
    if (offset > this.#offset) this.#offset = offset;
    while (this.#nextBreak >= 0 && this.#nextBreak < offset) {
      this.#line++;
      this.#nextBreak = this.text.indexOf('\n', this.#nextBreak + 1);
    }
  }

  /** Notes a fault that stops Ansible but leaves the rest of the file readable. */
  #refuse(why: string): void {
    this.problems.push(problem('error', 'yaml-refused', this.#line, `Ansible refuses this file: ${why}.`));
  }
}
