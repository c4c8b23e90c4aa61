import { searchList, type PluginScope } from '../catalog/plugin-scope.js';
import { testToolOf } from '../catalog/test-content.js';
import { isType } from '../content/content-item.js';
import type { ContentLoader } from '../content/loader.js';
import type { Task } from '../content/task.js';
import { textsOf } from '../jinja/fill.js';
import { isTemplate } from '../jinja/template.js';
import { ArgumentReader } from './arguments/read-arguments.js';
import type { RequestOf } from './arguments/request.js';
import type { Calls } from './calls.js';
import type { KnownValues } from './flow/known-values.js';
import type { LookupPlace } from './search/file-lookups.js';
import { changed, itemsAbove, withCaller, type AskCallers, type WalkContext } from './walk-context.js';

/** Makes of each task that a walk meets what Ansible makes of it there: its module, its `no_log` and its arguments. */
export class TaskLoader {
  readonly #arguments = new ArgumentReader();
  readonly #waiting: [Task, WalkContext][] = [];

  constructor(
    private readonly calls: Calls,
    private readonly values: KnownValues,
    private readonly loader: ContentLoader,
    private readonly ask: AskCallers,
    private readonly requestOf: RequestOf,
  ) {}

  /** Tells whether another caller's variables or folders could make something else of the task. */
  load(task: Task, context: WalkContext, scope: PluginScope): boolean {
    const { noLog } = context;
    if (noLog?.template === undefined) return this.#resolve(task, context, scope);
    const value = this.values.flag(noLog.template, withCaller(context, task));
    this.#resolve(task, changed(context, { noLog: { ...noLog, value } }), scope);
    return true;
  }

  /** An included file is loaded after every play of the run, and so sees their roles' `library` and the last default collection. */
  finish(scope: PluginScope, defaultCollection: string | undefined): void {
    for (const [task, context] of this.#waiting.splice(0)) {
      const isLater = defaultCollection !== undefined && defaultCollection !== context.defaultCollection;
      const search = isLater ? searchList(context.search, defaultCollection) : context.search;
      this.#resolve(task, changed(context, { isDynamic: false, search }), scope);
    }
  }

  #resolve(task: Task, context: WalkContext, scope: PluginScope): boolean {
    const { search, noLog, checkMode = false, possible = false, caller, handler } = context;
    const action = task.action ?? '';
    const isTemplated = task.actionKeyword !== undefined && isTemplate(action);
    const names = isTemplated ? textsOf(action, this.values.lookup(withCaller(context, task), 'host')) : undefined;
    const resolution = scope.resolve(names?.length === 1 ? (names[0] ?? '').replace(/\s.*/s, '') : action, search);
    const request = this.requestOf(resolution);
    const isOfTest = request !== undefined && this.#isUnderTest(context);
    // This also tells the cache what a waiting task rests on, which can't be done once the walk is over.
    const argumentSets =
      request && this.#arguments.read(request, task, resolution, scope, this.#placeOf(task, context, isOfTest));
    const load = {
      resolution,
      collections: scope.collections,
      noLog,
      checkMode,
      possible,
      caller,
      argumentSets,
      isOfTest,
    };
    if (resolution.failure && context.isDynamic) this.#waiting.push([task, context]);
    else this.calls.addLoad(task, load, handler);
    return isTemplated || request !== undefined || resolution.failure !== undefined;
  }

  #placeOf(task: Task, outer: WalkContext, isOfTest: boolean): LookupPlace {
    const context = withCaller(outer, task);
    const lookup = isOfTest ? () => undefined : this.values.lookup(context, 'host');
    return { loader: this.loader, ask: this.ask, context, file: task.path, lookup };
  }

  /** A playbook that a test imports has its own plays, and is what a job runs. */
  #isUnderTest(context: WalkContext): boolean {
    for (const item of itemsAbove(context)) {
      if (testToolOf(this.loader.workspace, item.path)) return true;
      if (isType(item, 'playbook')) break;
    }
    return false;
  }
}
