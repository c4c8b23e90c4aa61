import type { Include } from '../content/include.js';
import { builtinName } from '../content/keywords.js';
import { loopKeyOf } from '../content/module-args.js';
import type { Task } from '../content/task.js';
import { outcomesOf, valuesOf, type Lookup, type LookupPlugins, type Outcomes } from '../jinja/evaluate.js';
import { partlyFilled } from '../jinja/fill.js';
import { isTemplate } from '../jinja/template.js';
import { loopVariableOf } from '../variables/definitions.js';
import { asList, asText, type Value } from '../yaml/values.js';
import { iterationOf, type Iteration, type KnownLoop } from './flow/loop-iterations.js';

/** An include with its names filled in as far as they are known. */
export interface ExpandedInclude {
  readonly include: Include;
  /** Whether it is one of several that the variables allow. */
  readonly possible: boolean;
  /** Whether it stands for all the values that are not known, beside some that are. */
  readonly isRest?: boolean;
  /** The values that it is made for, of its own loop and of those over the includes above. */
  readonly loopItem?: Iteration;
  /** Whether a plain loop lists it, so that its target is meant to exist. */
  readonly isListed?: boolean;
}

/** One thing that a name can come to. It is still a template if it is not known. */
export interface FilledName {
  readonly text: string;
  readonly possible: boolean;
  readonly isRest?: boolean;
}

/** A longer loop is taken for one whose items are not known. */
export const MOST_ITEMS = 200;

export function fillName(template: string, lookup: Lookup, plugins: LookupPlugins): FilledName[] {
  if (!isTemplate(template)) return [{ text: template, possible: false }];
  const { values, isGuess, isOpen } = outcomesOf(template, lookup, plugins);
  const texts = values.flatMap((value) => asText(value) || []);
  if (texts.length === 0) return [{ text: partlyFilled(template, lookup), possible: false }];
  const known = texts.map((text) => ({ text, possible: isGuess || values.length > 1 }));
  return isOpen ? [...known, { text: partlyFilled(template, lookup), possible: true, isRest: true }] : known;
}

/**
 * One include for each value and loop item that a templated name is known to take. `loopAbove` gives the loop over an
 * include further out that defines a variable. Without it, the items of such a loop give only possible names.
 */
export function expandInclude(
  task: Task,
  include: Include,
  lookup: Lookup,
  plugins: LookupPlugins,
  loopAbove: (name: string) => KnownLoop | undefined = () => undefined,
): ExpandedInclude[] {
  const expand = (given: Iteration, passes: number): ExpandedInclude[] => {
    const read = new Set<string>();
    const noting: Lookup = (name) => (read.add(name), lookup(name));
    const all = expandOwnLoop(task, include, within(given, noting), plugins);
    const loop = [...read].map(loopAbove).find((each) => each !== undefined);
    if (!loop || passes * loop.iterations.length > MOST_ITEMS) {
      if (given.size === 0) return all;
      // Under a condition, the include may be meant for only some of the items.
      const isListed = !task.data.has('when');
      return all.map((each) => ({ isListed, ...each, loopItem: new Map([...given, ...(each.loopItem ?? [])]) }));
    }
    return loop.iterations
      .flatMap((iteration) => expand(new Map([...iteration, ...given]), passes * loop.iterations.length))
      .map((each) => (loop.possible ? { ...each, possible: true } : each));
  };
  return expand(new Map(), 1);
}

function within(iteration: Iteration, lookup: Lookup): Lookup {
  return (name) => (iteration.has(name) ? [iteration.get(name) ?? null] : lookup(name));
}

function expandOwnLoop(task: Task, include: Include, lookup: Lookup, plugins: LookupPlugins): ExpandedInclude[] {
  const names = [include.target, include.tasksFrom, include.handlersFrom];
  if (!names.some(isTemplate)) return [{ include, possible: false }];
  const fill = (possible: boolean, loopItem?: Iteration): ExpandedInclude[] => {
    const [targets = [], tasks = [], handlers = []] = names.map((name): Partial<FilledName>[] =>
      name === undefined ? [{}] : fillName(name, loopItem ? within(loopItem, lookup) : lookup, plugins),
    );
    const all = targets.flatMap((target) => tasks.flatMap((from) => handlers.map((last) => [target, from, last])));
    return all.map((parts) => {
      const [target, tasksFrom, handlersFrom] = parts.map(({ text }) => text);
      return {
        include: { ...include, target, tasksFrom, handlersFrom },
        possible: possible || parts.some((part) => part.possible),
        isRest: parts.some((part) => part.isRest),
        ...(loopItem && { loopItem, isListed: true }),
      };
    });
  };
  const loop = loopOf(task, lookup, plugins);
  const items = loop?.values.flatMap((list) => [...asList(list).entries()]);
  if (!loop || !items?.length || items.length > MOST_ITEMS) return fill(false);
  const name = loopVariableOf(task);
  const known = items.flatMap(([index, value]): ExpandedInclude[] => {
    // An item that is itself a template still narrows the name down.
    const isWhole =
      isTemplate(value) && include.target?.replace(/\s/g, '') === `{{${name}}}` && !valuesOf(value, lookup);
    if (isWhole)
      return fillName(value, lookup, plugins).map(({ text }) => ({
        include: { ...include, target: text },
        possible: true,
        isRest: isTemplate(text),
      }));
    return fill(loop.isGuess || loop.values.length > 1, iterationOf(task, value, index));
  });
  return loop.isOpen ? [...known, ...fill(true).map((each) => ({ ...each, isRest: true }))] : known;
}

/** The lists that a task may loop over. */
export function loopOf(task: Task, lookup: Lookup, plugins: LookupPlugins): Outcomes | undefined {
  const key = loopKeyOf(task);
  if (key === undefined) return undefined;
  const written = task.data.get(key) ?? null;
  const terms = outcomesOf(written, lookup, plugins);
  if (key === 'loop') return terms;
  const plugin = builtinName(key.slice('with_'.length));
  const run = (given: Value): Outcomes | undefined => plugins(plugin, asList(given), new Map(), lookup);
  // The plugins that search for files can do something with a term that is known only in part.
  if (terms.values.length === 0) return /^(first_found|fileglob)$/.test(plugin) ? run(written) : undefined;
  const results = terms.values.map(run);
  const all = [terms, ...results];
  return {
    values: results.flatMap((each) => each?.values ?? []),
    isGuess: all.some((each) => each?.isGuess ?? true),
    isOpen: all.some((each) => each?.isOpen ?? true),
  };
}
