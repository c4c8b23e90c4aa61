import { groupBy, remember, unique } from '../base/maps.js';
import { patternSearch, textSearch } from '../base/wildcard-index.js';
import { saysSomething, type Pattern } from '../base/wildcards.js';
import { prefixesTopics, runsOneListenerOfAName, type Release } from '../catalog/core-release.js';
import type { Role } from '../content/role.js';
import { isTemplate, patternOf } from '../jinja/template.js';
import { asText, asTexts } from '../yaml/values.js';
import type { Call } from './call.js';
import type { Calls } from './calls.js';
import type { Handler } from './play-handlers.js';
import type { FilledName } from './templated-includes.js';
import type { FilledIn } from './trace.js';

/** What a handler can be notified by. */
interface Labels {
  readonly name: string | undefined;
  readonly names: readonly FilledName[];
  /** Ansible fills in no variable here. */
  readonly topics: readonly string[];
  /** Its names and topics together. */
  readonly texts: readonly string[];
  /** Whether its name could be any. */
  readonly isUnknown: boolean;
}

interface Named extends Handler, Labels {
  /** Its place among the handlers, of which the first with a name wins it. */
  readonly order: number;
  /** Whether an include brings it. */
  readonly isLate: boolean;
}

interface Answer {
  readonly handler: Named;
  readonly possible: boolean;
}

/** The handlers of one play, by what notifies them. */
export class HandlerFinder {
  /** Whether a handler could have any name. */
  readonly hasUnknownName: boolean;

  readonly #byName = new Map<string, Answer[]>();
  readonly #byTopic = new Map<string, Named[]>();
  readonly #all: () => Named[];
  #fitting: ((name: string) => Named[]) | undefined;
  readonly #found = new Map<string, Answer[]>();

  constructor(
    private readonly calls: Calls,
    private readonly release: Release,
    handlers: (late: boolean) => readonly Handler[],
    filledIn: FilledIn,
    /** All that `find` will be asked for. A play may have hundreds of handlers, and notify a few. */
    notified: ReadonlySet<string>,
  ) {
    const wanted = new Set([...notified, ...Array.from(notified, withoutFolder)]);
    const isWanted = (label: string): boolean => wanted.has(label);
    const late = handlers(true);
    const all = [...late, ...handlers(false)];
    const labels = all.map((handler) => this.#labelsOf(handler, filledIn));
    const named = ({ task, role }: Handler, order: number): Named => {
      const { name, names, topics, texts, isUnknown } = labels[order] as Labels;
      return { task, role, order, isLate: order < late.length, name, names, topics, texts, isUnknown };
    };
    labels.forEach(({ names, topics, texts }, order) => {
      if (!texts.some(isWanted)) return;
      const handler = named(all[order] as Handler, order);
      for (const { text, possible } of names) remember(this.#byName, text, () => []).push({ handler, possible });
      for (const topic of topics) remember(this.#byTopic, topic, () => []).push(handler);
    });
    this.#all = () => all.map(named);
    this.hasUnknownName = labels.some(({ isUnknown }) => isUnknown);
  }

  /** `from` is the role of the task that notifies. `isSure` tells the roles that every run brings in. */
  find(name: string, from: Role | undefined, isSure: (role: Role) => boolean): Call[] {
    const answers = remember(this.#found, name, () => [...this.#bearing(name), ...this.#listening(name)]);
    // A role that an include brings may not be there yet, unless it notifies itself, or must come and nothing else answers.
    const hasSeveral = areSeveral(answers.map(({ handler }) => handler.role));
    const mayBeAbsent = ({ isLate, role }: Named): boolean =>
      isLate && role !== from && (hasSeveral || !role || !isSure(role));
    const exact = answers.map(({ handler, possible }) => callTo(handler, possible || mayBeAbsent(handler)));
    if (this.calls.isFull || (exact.length > 0 && !isTemplate(name))) return exact;
    this.#fitting ??= patternFinderOf(this.#all());
    return [...exact, ...this.#fitting(name).map((handler) => callTo(handler, true))];
  }

  #labelsOf(handler: Handler, filledIn: FilledIn): Labels {
    const { task, role } = handler;
    const filled = filledIn.name.get(task);
    // A role's handlers are in many plays, and most have no variable in their name.
    const known = filled ? undefined : LABELS.get(handler);
    if (known) return known;
    const labels = labelsOf(handler, role && this.calls.collectionOf.get(role), this.release, filled);
    if (!filled) LABELS.set(handler, labels);
    return labels;
  }

  #bearing(name: string): Answer[] {
    return winnersOf(this.#byName.get(name) ?? this.#byName.get(withoutFolder(name)) ?? []);
  }

  /** Every listener runs, but of those with one name only the first. */
  #listening(topic: string): Answer[] {
    if (isTemplate(topic)) return [];
    const listeners = (this.#byTopic.get(topic) ?? []).map((handler) => ({ handler, possible: false }));
    if (!runsOneListenerOfAName(this.release)) return listeners;
    return [...groupBy(listeners, ({ handler }) => handler.name ?? handler).values()].flatMap(winnersOf);
  }
}

const LABELS = new WeakMap<Handler, Labels>();

/** A handler's role may be given with the folder that it was called by: `roles/web : restart`. */
function withoutFolder(name: string): string {
  return name.includes(' : ') ? name.replace(/^\S*[./](?=[^\s./]+ : )/, '') : name;
}

function labelsOf(
  { task, role }: Handler,
  collection: string | undefined,
  release: Release,
  filled: readonly FilledName[] | undefined,
): Labels {
  const name = asText(task.data.get('name')) || undefined;
  const own = filled ?? (name === undefined ? [] : [{ text: name, possible: false }]);
  const prefixes = role ? [`${role.name} : `, ...(collection ? [`${collection}.${role.name} : `] : [])] : [];
  const topics = asTexts(task.data.get('listen'));
  const prefixed = prefixesTopics(release) ? prefixes.flatMap((prefix) => topics.map((topic) => prefix + topic)) : [];
  const names = ['', ...prefixes].flatMap((prefix) =>
    own.map(({ text, possible }) => ({ text: prefix + text, possible })),
  );
  return {
    name: own.length === 1 ? own[0]?.text : name,
    names,
    topics: unique([...topics, ...prefixed]),
    texts: [...names.map(({ text }) => text), ...topics, ...prefixed],
    isUnknown: isTemplate(own[0]?.text) && !saysSomething(patternOf(own[0].text)),
  };
}

/**
 * Of handlers with one name, the first in the list loaded last runs. One that an include brings takes over only once
 * that include has run, so then those after it may be meant too.
 */
function winnersOf(namesakes: readonly Answer[]): Answer[] {
  const winners: Answer[] = [];
  const settled = new Set<Role | undefined>();
  for (const answer of namesakes) {
    const { handler, possible } = answer;
    if (handler.isLate && settled.has(handler.role)) continue;
    winners.push(answer);
    if (possible) continue;
    if (!handler.isLate) break;
    settled.add(handler.role);
  }
  const isOneOfMany = areSeveral(winners.map(({ handler }) => handler.task));
  return isOneOfMany ? winners.map(({ handler }) => ({ handler, possible: true })) : winners;
}

/** Finds the handlers that a name could mean, where either side has a variable that is not known. */
function patternFinderOf(all: readonly Named[]): (name: string) => Named[] {
  const textsOf = ({ names }: Named): string[] => names.map(({ text }) => text);
  const withPatternFor = patternSearch(
    all.filter((handler) => textsOf(handler).some(isTemplate)),
    (handler) => patternsOf(textsOf(handler)),
  );
  const withTextFor = textSearch(all, ({ texts }) => texts);
  return (name) =>
    unique([...withPatternFor(name), ...patternsOf([name]).flatMap(withTextFor)]).sort((a, b) => a.order - b.order);
}

function areSeveral(items: readonly unknown[]): boolean {
  return items.some((item) => item !== items[0]);
}

function callTo({ task }: Named, possible: boolean): Call {
  return { kind: 'notify', target: task, possible };
}

function patternsOf(texts: readonly string[]): Pattern[] {
  return texts.filter(isTemplate).map(patternOf).filter(saysSomething);
}
