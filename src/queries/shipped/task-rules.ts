// What the shipped data says that a task's arguments mean. docs/data.md has the format.
import { cachedByText, memoized, remember, unique } from '../../base/maps.js';
import {
  OWN_HOST,
  withoutAliases,
  type ArgumentRequest,
  type ArgumentSet,
  type ArgumentValue,
} from '../../calls/arguments/request.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { asBoolean } from '../../yaml/values.js';
import { localIdsOf } from '../installations.js';
import type { TaskRule } from './format.js';
import { entriesFor, fitsGlob, shippedDevice, shippedFile } from './read-shipped.js';

const RULES = new Map<string, TaskRule[]>();

/** A module's rules for any version, in order. One without any takes those of its namesake in the extended collection. */
export function taskRulesOf(fqcn: string): readonly TaskRule[] {
  return remember(RULES, fqcn, () => {
    const [collection, name] = splitFqcn(fqcn);
    const { tasks = [], extends: base } = shippedFile(collection);
    const hasQuery = entriesFor(fqcn, ({ queries }) => queries).length > 0;
    const own = tasks.filter(({ modules }) => hasQuery && (modules?.some((glob) => fitsGlob(glob, name)) ?? true));
    return own.length === 0 && hasQuery && base ? taskRulesOf(`${base}.${name}`) : own;
  });
}

/** The arguments that bear on a module's tasks. Undefined if none is known to. */
export const argumentRequestOf = cachedByText((fqcn): ArgumentRequest | undefined => {
  const [collection, name] = splitFqcn(fqcn);
  const addresses = shippedDevice(fqcn)?.options ?? [];
  const names = unique([
    ...taskRulesOf(fqcn).flatMap(({ when = {} }) => Object.keys(when)),
    ...addresses,
    ...(localIdsOf(fqcn)?.options ?? []),
  ]);
  const documents = shippedFile(collection).documents?.find(({ modules }) => modules.includes(name));
  return names.length > 0 ? { names, addresses, documents } : undefined;
});

/** The rules that may be the first to fit, with undefined if it may be none. Several mean that an argument is not known. */
export function rulesFitting(rules: readonly TaskRule[], set: ArgumentSet): (TaskRule | undefined)[] {
  const possible: TaskRule[] = [];
  for (const rule of rules) {
    const answer = allFit(conditionsOf(rule), set);
    if (answer === true) return [...possible, rule];
    if (answer === undefined) possible.push(rule);
  }
  return [...possible, undefined];
}

interface Condition {
  readonly name: string;
  /** The answer for an argument of which it is only known that it is given. */
  readonly ifGiven: boolean | undefined;
  readonly takes: (text: string | null) => boolean;
}

const conditionsOf = memoized(({ when = {} }: TaskRule) =>
  Object.entries(when).map(([name, written]): Condition => {
    const wanted = [written].flat();
    const takesText = cachedByText((text) => wanted.some((each) => isSame(text, each)));
    return {
      name,
      ifGiven: wanted.includes('*') || (wanted.every((each) => each === null) ? false : undefined),
      takes: (text) => (text === null ? wanted.includes(null) : takesText(text)),
    };
  }),
);

/** Undefined if that can't be told. */
function allFit(conditions: readonly Condition[], set: ArgumentSet): boolean | undefined {
  let isTold = true;
  for (const condition of conditions) {
    const answer = fits(set[condition.name], condition);
    if (answer === false) return false;
    isTold &&= answer === true;
  }
  return isTold || undefined;
}

function fits(value: ArgumentValue = 'unknown', { ifGiven, takes }: Condition): boolean | undefined {
  if (value === 'given') return ifGiven;
  if (value === 'unknown' || value.length === 0) return undefined;
  if (value.every(takes)) return true;
  return value.some(takes) ? undefined : false;
}

function isSame(text: string, wanted: string | boolean | null): boolean {
  if (wanted === null) return false;
  if (typeof wanted === 'boolean') return asBoolean(text) === wanted;
  const glob = String(wanted).toLowerCase();
  return glob.includes('*') ? fitsGlob(glob, text.toLowerCase()) : glob === text.toLowerCase();
}

const JUST_THE_HOST = new RegExp(`^(\\w+://)?\\[?${OWN_HOST}\\]?(:\\d+)?(/.*)?$`);

/** The option that names a task's device, if that is the inventory host for all that the task works on. */
export function optionNamingOwnHost(fqcn: string, sets: readonly ArgumentSet[]): string | undefined {
  const addresses = argumentRequestOf(fqcn)?.addresses ?? [];
  if (addresses.length === 0) return undefined;
  const options = sets.map((set) => {
    const option = addresses.find((name) => typeof set[name] === 'string' || set[name]?.some(Boolean));
    const value = set[option ?? ''];
    return typeof value === 'object' && value.every((text) => JUST_THE_HOST.test(text ?? '')) ? option : undefined;
  });
  return options.includes(undefined) || !options[0] ? undefined : withoutAliases(options[0]);
}
