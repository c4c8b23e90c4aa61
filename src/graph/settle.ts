import { dirname } from 'node:path';
import { loopKeyOf } from '../content/action.js';
import type { Call } from '../content/calls.js';
import { flagOf, isTemplate } from '../content/keywords.js';
import { isType, type Frame, type Task } from '../content/model.js';
import { roleAround } from '../content/role-layout.js';
import type { ContentStore } from '../content/store.js';
import { remember, unique } from '../source/maps.js';
import { loopVariableOf } from '../variables/definitions.js';
import { valuesOf, type Lookup } from '../variables/jinja/evaluate.js';
import { isProvided, rankOf, type Variable } from '../variables/model.js';
import { asList, asText, asTexts, Mapping, type Value } from '../yaml/values.js';
import type { Context, Trail } from './context.js';
import { heldVariables, holdersOf } from './holders.js';
import type { Linked } from './linked.js';
import type { ProjectVariables } from './project-variables.js';
import { tasksOf } from './reach.js';

/** A call with its names filled in as far as they are known. */
export interface SettledCall {
  readonly call: Call;
  /** Whether it is one of several that the variables allow. */
  readonly possible: boolean;
  /** The loop item that it is made for. */
  readonly item?: readonly [name: string, value: Value];
}

const MOST_ITEMS = 200;

/** Settles templated targets and keywords from the values that are known without a run. */
export class Settler {
  /** Told of each variable that an answer rested on. */
  onConsult: (name: string) => void = () => {};
  #atRun: { setters: Map<string, Variable[]>; blind: Set<string | undefined> } | undefined;

  constructor(
    private readonly store: ContentStore,
    private readonly variables: ProjectVariables,
    private readonly linked: Linked,
  ) {}

  flag(template: Value, context: Context): boolean | 'templated' {
    const flags = unique(valuesOf(template, this.lookup(context))?.map((value) => flagOf(value) ?? false) ?? []);
    return flags.length === 1 ? (flags[0] ?? false) : 'templated';
  }

  /** The texts that a name can come to. Undefined when that is not known. */
  texts(template: string, lookup: Lookup): string[] | undefined {
    const texts = valuesOf(template, lookup)?.map(asText);
    return texts?.every((text): text is string => Boolean(text)) ? texts : undefined;
  }

  /** `context` has the task itself as its last frame. */
  calls(task: Task, call: Call, context: Context): SettledCall[] {
    if (!isTemplate(call.target) && !isTemplate(call.tasksFrom)) return [{ call, possible: false }];
    const lookup = this.lookup(context);
    const fill = (within: Lookup, possible: boolean, item?: SettledCall['item']): SettledCall[] => {
      const options = (text: string | undefined): (string | undefined)[] =>
        (text === undefined ? undefined : this.texts(text, within)) ?? [text && this.#partly(text, within)];
      const calls = options(call.target).flatMap((target) =>
        options(call.tasksFrom).map((tasksFrom) => ({
          kind: call.kind,
          target,
          tasksFrom,
          handlersFrom: call.handlersFrom,
          passes: call.passes,
        })),
      );
      return calls.map((each) => ({ call: each, possible: possible || calls.length > 1, item }));
    };
    const key = loopKeyOf(task);
    const lists =
      key && /^(loop|with_(items|list|first_found))$/.test(key)
        ? valuesOf(task.data.get(key) ?? null, lookup)
        : undefined;
    const isSearch = key === 'with_first_found';
    const expand = (item: Value): readonly Value[] =>
      key === 'with_items' ? asList(item) : isSearch && item instanceof Mapping ? firstFoundNames(item) : [item];
    const items = lists?.flatMap(asList).flatMap(expand);
    if (!lists || !items?.length || items.length > MOST_ITEMS) return fill(lookup, false);
    const name = loopVariableOf(task);
    return items.flatMap((value) => {
      // An item that is itself a template still narrows the name down.
      const isWhole =
        isTemplate(value) && call.target?.replace(/\s/g, '') === `{{${name}}}` && !valuesOf(value, lookup);
      if (isWhole) return { call: { ...call, target: this.#partly(value, lookup) }, possible: true };
      return fill((each) => (each === name ? [value] : lookup(each)), isSearch || lists.length > 1, [name, value]);
    });
  }

  lookup(context: Context): Lookup {
    return (name) => {
      this.onConsult(name);
      return this.valuesAt(context, name);
    };
  }

  /** What a variable may be: the strongest definition in scope, and whatever a task or an inventory may put over it. */
  valuesAt({ trail, isOpaque, role }: Context, name: string): Value[] | undefined {
    if (isOpaque || isProvided(name)) return undefined;
    const frames: Frame[] = [];
    for (let step: Trail | undefined = trail; step; step = step.parent) {
      if (step.item?.[0] === name) return [step.item[1]];
      frames.push(step.frame);
    }
    frames.reverse();
    const { definitions, extra } = this.variables;
    const held = [
      ...extra.filter((variable) => variable.name === name).reverse(),
      ...heldVariables(holdersOf(frames, this.linked), definitions, name),
    ];
    const [winner] = held.sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
    const isBelow = (kind: Variable['kind']): boolean => !winner || rankOf(winner.kind) < rankOf(kind);
    const play = frames.find((frame) => isType(frame, 'play'));
    const { setters, blind } = this.#setAtRun();
    if (
      (isBelow('include_vars') && (blind.has(undefined) || blind.has(role?.path))) ||
      (play && definitions.blind.has(play) && isBelow('role-vars'))
    )
      return undefined;

    const folders = frames.filter((frame) => isType(frame, 'playbook')).map(({ path }) => dirname(path));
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
      hosts?.isBlind ||
      (base.length === 0 && !ofHosts?.isTotal && !ofTasks.some(({ path }) => path === trail?.frame.path))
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
  #setAtRun(): { setters: Map<string, Variable[]>; blind: Set<string | undefined> } {
    if (this.#atRun) return this.#atRun;
    const { store } = this;
    const { definitions, content } = this.variables;
    const [setters, blind] = [new Map<string, Variable[]>(), new Set<string | undefined>()];
    for (const file of [
      ...content.playbooks.map((path) => store.playbook(path)),
      ...content.taskFiles.map((path) => store.taskFile(path)),
    ]) {
      const role = roleAround(store.workspace.files, file.path, store.workspace.source.home)?.role;
      for (const task of tasksOf(file)) {
        for (const variable of definitions.setBy(task, role)) remember(setters, variable.name, () => []).push(variable);
        if (definitions.blind.has(task)) blind.add(role);
      }
    }
    return (this.#atRun = { setters, blind });
  }
}

function firstFoundNames(search: Mapping): string[] {
  const folders = asTexts(search.get('paths'));
  return asTexts(search.get('files')).flatMap((file) =>
    folders.length > 0 ? folders.map((folder) => `${folder}/${file}`) : file,
  );
}
