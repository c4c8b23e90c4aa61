import { dirname } from 'node:path';
import { remember, unique } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { flagOf } from '../../content/keywords.js';
import type { ContentLoader } from '../../content/loader.js';
import { tasksOf } from '../../content/playbook.js';
import { roleAround } from '../../content/role-layout.js';
import { valuesOf, type Lookup } from '../../jinja/evaluate.js';
import type { ProjectVariables } from '../../project/variables.js';
import { isProvided } from '../../variables/magic-variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import { asTexts, type Value } from '../../yaml/values.js';
import type { Calls } from '../calls.js';
import type { WalkContext } from '../walk-context.js';
import { ownersOn, variablesOf } from './variables-in-scope.js';

/** Python's stack ends long before this many includes with variables stand within each other. */
const DEEPEST = 300;

/** What the tasks of a source set while it runs. */
interface SetAtRun {
  readonly setters: Map<string, Variable[]>;
  /** The roles (undefined: the rest) in which a task sets names that can't be told. */
  readonly withUnknownNames: Set<string | undefined>;
}

/** The values of variables that are known without a run, for filling in templated names and keywords. */
export class KnownValues {
  /** Told of each variable that an answer rested on. */
  onConsult: (name: string) => void = () => {};
  #atRun: SetAtRun | undefined;

  constructor(
    private readonly loader: ContentLoader,
    private readonly variables: ProjectVariables,
    private readonly calls: Calls,
  ) {}

  flag(template: Value, context: WalkContext): boolean | 'templated' {
    const flags = unique(valuesOf(template, this.lookup(context))?.map((value) => flagOf(value) ?? false) ?? []);
    return flags.length === 1 ? (flags[0] ?? false) : 'templated';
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
    const callPath: ContentItem[] = [];
    for (let step = stack?.scope; step; step = step.parent?.scope) {
      if (callPath.length > DEEPEST) return undefined;
      if (step.loopItem?.[0] === name) return [step.loopItem[1]];
      callPath.push(step.item);
    }
    callPath.reverse();
    const { definitions, extra } = this.variables;
    const inScope = [
      ...extra.filter((variable) => variable.name === name).reverse(),
      ...variablesOf(ownersOn(callPath, this.calls), definitions, name),
    ];
    const [winner] = inScope.sort((a, b) => rankOf(b.kind) - rankOf(a.kind));
    const isBelow = (kind: Variable['kind']): boolean => !winner || rankOf(winner.kind) < rankOf(kind);
    const play = callPath.find((item) => isType(item, 'play'));
    const { setters, withUnknownNames } = (this.#atRun ??= this.#setAtRun());
    if (isBelow('include_vars') && (withUnknownNames.has(undefined) || withUnknownNames.has(role?.path)))
      return undefined;
    if (play && definitions.loadsUnknownNames.has(play) && isBelow('role-vars')) return undefined;

    const folders = callPath.filter((item) => isType(item, 'playbook')).map(({ path }) => dirname(path));
    const hosts = isBelow('play-vars') ? this.variables.hosts : undefined;
    const ofHosts = hosts?.strongest(name, play && asTexts(play.data.get('hosts')), folders);
    const ofTasks = (setters.get(name) ?? []).filter(({ kind }) => isBelow(kind));
    const base =
      winner && !ofHosts?.isTotal ? [winner, ...inScope.filter((other) => winner.possible && other !== winner)] : [];
    // With no definition of its own in scope, a value may come from a caller or an inventory that the source lacks.
    const isDefined = base.length > 0 || ofHosts?.isTotal || ofTasks.some(({ path }) => path === stack?.item.path);
    if (hosts?.hasUnreadable || !isDefined) return undefined;
    const valueOf = ({ value }: Variable): Value | undefined => value;
    const values = [...base.map(valueOf), ...(ofHosts?.values ?? []), ...ofTasks.map(valueOf)];
    return values.every((value) => value !== undefined) ? unique(values) : undefined;
  }

  #setAtRun(): SetAtRun {
    const { loader } = this;
    const { files, source } = loader.workspace;
    const { definitions, content } = this.variables;
    const found: SetAtRun = { setters: new Map(), withUnknownNames: new Set() };
    for (const file of [
      ...content.playbooks.map((path) => loader.playbook(path)),
      ...content.taskFiles.map((path) => loader.taskFile(path)),
    ]) {
      const role = roleAround(files, file.path, source.home)?.role;
      for (const task of tasksOf(file)) {
        for (const variable of definitions.setBy(task, role))
          remember(found.setters, variable.name, () => []).push(variable);
        if (definitions.loadsUnknownNames.has(task)) found.withUnknownNames.add(role);
      }
    }
    return found;
  }
}
