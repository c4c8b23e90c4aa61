import { searchList, type PluginScope } from '../catalog/plugin-scope.js';
import type { Task } from '../content/task.js';
import { textsOf } from '../jinja/fill.js';
import { isTemplate } from '../jinja/template.js';
import type { Calls } from './calls.js';
import type { KnownValues } from './flow/known-values.js';
import { changed, withCaller, type WalkContext } from './walk-context.js';

/** Makes of each task that a walk meets what Ansible makes of it there: its module and its `no_log`. */
export class TaskLoader {
  readonly #waiting: [Task, WalkContext][] = [];

  constructor(
    private readonly calls: Calls,
    private readonly values: KnownValues,
  ) {}

  load(task: Task, context: WalkContext, scope: PluginScope): void {
    const { noLog } = context;
    const value =
      noLog?.template === undefined ? undefined : this.values.flag(noLog.template, withCaller(context, task));
    this.#resolve(
      task,
      noLog && value !== undefined ? changed(context, { noLog: { ...noLog, value } }) : context,
      scope,
    );
  }

  /** An included file is loaded after every play of the run, and so sees their roles' `library` and the last default collection. */
  finish(scope: PluginScope, defaultCollection: string | undefined): void {
    for (const [task, context] of this.#waiting.splice(0)) {
      const isLater = defaultCollection !== undefined && defaultCollection !== context.defaultCollection;
      const search = isLater ? searchList(context.search, defaultCollection) : context.search;
      this.#resolve(task, changed(context, { isDynamic: false, search }), scope);
    }
  }

  #resolve(task: Task, context: WalkContext, scope: PluginScope): void {
    const { search, noLog, possible = false, caller, handler } = context;
    const action = task.action ?? '';
    const names =
      task.actionKeyword && isTemplate(action)
        ? textsOf(action, this.values.lookup(withCaller(context, task), 'host'))
        : undefined;
    const resolution = scope.resolve(names?.length === 1 ? (names[0] ?? '').replace(/\s.*/s, '') : action, search);
    if (resolution.failure && context.isDynamic) this.#waiting.push([task, context]);
    else this.calls.addLoad(task, { resolution, collections: scope.collections, noLog, possible, caller }, handler);
  }
}
