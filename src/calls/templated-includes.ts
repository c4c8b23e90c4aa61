import { dirname } from 'node:path';
import { remember, unique } from '../base/maps.js';
import type { Include } from '../content/include.js';
import { isType, type ContentItem } from '../content/item.js';
import { flagOf } from '../content/keywords.js';
import type { ContentLoader } from '../content/loader.js';
import { loopKeyOf } from '../content/module-args.js';
import { tasksOf } from '../content/playbook.js';
import { roleAround } from '../content/role-layout.js';
import type { Task } from '../content/task.js';
import { valuesOf, type Lookup } from '../jinja/evaluate.js';
import { isTemplate } from '../jinja/template.js';
import type { ProjectVariables } from '../project/variables.js';
import { loopVariableOf } from '../variables/definitions.js';
import { isProvided } from '../variables/magic-variables.js';
import { rankOf, type Variable } from '../variables/precedence.js';
import { asList, asText, asTexts, Mapping, type Value } from '../yaml/values.js';
import type { Calls } from './calls.js';
import { ownersOn, variablesOf } from './flow/variables-in-scope.js';
import type { CallStack, WalkContext } from './walk-context.js';

/** A call with its names filled in as far as they are known. */
export interface ExpandedInclude {
  readonly include: Include;
  /** Whether it is one of several that the variables allow. */
  readonly possible: boolean;
  /** The loop item that it is made for. */
  readonly loopItem?: readonly [name: string, value: Value];
}

const MOST_ITEMS = 200;

/** Settles templated targets and keywords from the values that are known without a run. */
export class Settler {
  /** Told of each variable that an answer rested on. */
  onConsult: (name: string) => void = () => {};
  #atRun: { setters: Map<string, Variable[]>; loadsUnknownNames: Set<string | undefined> } | undefined;

  constructor(
    private readonly loader: ContentLoader,
    private readonly variables: ProjectVariables,
    private readonly calls: Calls,
  ) {}

  flag(template: Value, context: WalkContext): boolean | 'templated' {
    const flags = unique(valuesOf(template, this.lookup(context))?.map((value) => flagOf(value) ?? false) ?? []);
    return flags.length === 1 ? (flags[0] ?? false) : 'templated';
  }

  /** The texts that a name can come to. Undefined when that is not known. */
  texts(template: string, lookup: Lookup): string[] | undefined {
    const texts = valuesOf(template, lookup)?.map(asText);
    return texts?.every((text): text is string => Boolean(text)) ? texts : undefined;
  }

  /** `context` has the task itself as its last frame. */
  expand(task: Task, include: Include, context: WalkContext): ExpandedInclude[] {
    if (!isTemplate(include.target) && !isTemplate(include.tasksFrom)) return [{ include, possible: false }];
    const lookup = this.lookup(context);
    const fill = (within: Lookup, possible: boolean, loopItem?: ExpandedInclude['loopItem']): ExpandedInclude[] => {
      const options = (text: string | undefined): (string | undefined)[] =>
        (text === undefined ? undefined : this.texts(text, within)) ?? [text && this.#partly(text, within)];
      const all = options(include.target).flatMap((target) =>
        options(include.tasksFrom).map((tasksFrom) => ({
          kind: include.kind,
          target,
          tasksFrom,
          handlersFrom: include.handlersFrom,
          passes: include.passes,
        })),
      );
      return all.map((each) => ({ include: each, possible: possible || all.length > 1, loopItem }));
    };
    const key = loopKeyOf(task);
    const lists =
      key && /^(loop|with_(items|list|first_found))$/.test(key)
        ? valuesOf(task.data.get(key) ?? null, lookup)
        : undefined;
    const isSearch = key === 'with_first_found';
    const expand = (loopItem: Value): readonly Value[] =>
      key === 'with_items'
        ? asList(loopItem)
        : isSearch && loopItem instanceof Mapping
          ? firstFoundNames(loopItem)
          : [loopItem];
    const items = lists?.flatMap(asList).flatMap(expand);
    if (!lists || !items?.length || items.length > MOST_ITEMS) return fill(lookup, false);
    const name = loopVariableOf(task);
    return items.flatMap((value) => {
      // An item that is itself a template still narrows the name down.
      const isWhole =
        isTemplate(value) && include.target?.replace(/\s/g, '') === `{{${name}}}` && !valuesOf(value, lookup);
      if (isWhole) return { include: { ...include, target: this.#partly(value, lookup) }, possible: true };
      return fill((each) => (each === name ? [value] : lookup(each)), isSearch || lists.length > 1, [name, value]);
    });
  }

  lookup(context: WalkContext): Lookup {
    return (name) => {
      this.onConsult(name);
      return this.valuesAt(context, name);
    };
  }

  /** What a variable may be: the strongest definition in scope, and whatever a task or an inventory may put over it. */
  valuesAt({ stack, isOpaque, role }: WalkContext, name: string): Value[] | undefined {
    if (isOpaque || isProvided(name)) return undefined;
    const items: ContentItem[] = [];
    for (let step: CallStack | undefined = stack; step; step = step.parent) {
      if (step.loopItem?.[0] === name) return [step.loopItem[1]];
      items.push(step.item);
    }
    items.reverse();
    const { definitions, extra } = this.variables;
    const held = [
      ...extra.filter((variable) => variable.name === name).reverse(),
      ...variablesOf(ownersOn(items, this.calls), definitions, name),
    ];
    const [winner] = held.sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
    const isBelow = (kind: Variable['kind']): boolean => !winner || rankOf(winner.kind) < rankOf(kind);
    const play = items.find((item) => isType(item, 'play'));
    const { setters, loadsUnknownNames } = this.#setAtRun();
    if (
      (isBelow('include_vars') && (loadsUnknownNames.has(undefined) || loadsUnknownNames.has(role?.path))) ||
      (play && definitions.loadsUnknownNames.has(play) && isBelow('role-vars'))
    )
      return undefined;

    const folders = items.filter((item) => isType(item, 'playbook')).map(({ path }) => dirname(path));
    const hosts = isBelow('play-vars') ? this.variables.hosts : undefined;
    const ofHosts = hosts?.strongest(name, play && asTexts(play.data.get('hosts')), folders);
    const ofTasks = (setters.get(name) ?? []).filter(({ kind }) => isBelow(kind));
    const base = ofHosts?.isTotal
      ? []
      : winner
        ? [winner, ...held.filter((other) => winner.possible && other !== winner)]
        : [];
    // With no definition of its own in scope, a value may come from a caller or an inventory that the source lacks.
    if (
      hosts?.hasUnreadable ||
      (base.length === 0 && !ofHosts?.isTotal && !ofTasks.some(({ path }) => path === stack?.item.path))
    )
      return undefined;
    const values = [...base, ...(ofHosts?.variables ?? []), ...ofTasks].map(({ value }) => value);
    return values.every((value) => value !== undefined) ? unique(values) : undefined;
  }

  /** Fills in each `{{ }}` that has one known value. */
  #partly(template: string, lookup: Lookup): string {
    if (template.includes('{%')) return template;
    return template.replace(/\{\{[^{}]*\}\}/g, (part) => {
      const [only, ...others] = this.texts(part, lookup) ?? [];
      return only !== undefined && others.length === 0 ? only : part;
    });
  }

  /** What any task of the source sets, and the roles (undefined: the rest) in which one sets names that can't be told. */
  #setAtRun(): { setters: Map<string, Variable[]>; loadsUnknownNames: Set<string | undefined> } {
    if (this.#atRun) return this.#atRun;
    const { loader } = this;
    const { definitions, content } = this.variables;
    const [setters, loadsUnknownNames] = [new Map<string, Variable[]>(), new Set<string | undefined>()];
    for (const file of [
      ...content.playbooks.map((path) => loader.playbook(path)),
      ...content.taskFiles.map((path) => loader.taskFile(path)),
    ]) {
      const role = roleAround(loader.workspace.files, file.path, loader.workspace.source.home)?.role;
      for (const task of tasksOf(file)) {
        for (const variable of definitions.setBy(task, role)) remember(setters, variable.name, () => []).push(variable);
        if (definitions.loadsUnknownNames.has(task)) loadsUnknownNames.add(role);
      }
    }
    return (this.#atRun = { setters, loadsUnknownNames });
  }
}

function firstFoundNames(search: Mapping): string[] {
  const folders = asTexts(search.get('paths'));
  return asTexts(search.get('files')).flatMap((file) =>
    folders.length > 0 ? folders.map((folder) => `${folder}/${file}`) : file,
  );
}
