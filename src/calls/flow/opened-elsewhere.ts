import { remember } from '../../base/maps.js';
import { isDynamic } from '../../content/include.js';
import type { ContentLoader } from '../../content/loader.js';
import type { Play } from '../../content/playbook.js';
import { tasksIn, type Task } from '../../content/task.js';
import type { ProjectVariables } from '../../project/variables.js';
import { candidatesIn, type Candidate, type Scope } from './candidates.js';
import { unsure } from './open-roles.js';
import type { Scopes } from './variables-in-scope.js';

/** A definition in a role that one of some tasks may have opened to the play. */
interface Opened {
  readonly candidate: Candidate;
  readonly tasks: readonly Task[];
}

/** The walk has yet to see what comes later in a play, so any import or public include may have opened its role. */
export class OpenedElsewhere {
  /** The variables of the roles that some task can open, each with those tasks. */
  readonly #opened = new Map<Scope[number]['table'], { layer: Scope[number]; tasks: Task[] }>();
  readonly #openedByName = new Map<string, Map<Play | undefined, Opened[]>>();
  #openedCount = 0;

  constructor(
    private readonly loader: ContentLoader,
    private readonly variables: ProjectVariables,
    private readonly scopes: Scopes,
  ) {}

  named(name: string, play: Play | undefined): Opened[] {
    const { roleCalls } = this.variables.atRun;
    const { open } = this.scopes;
    for (; this.#openedCount < roleCalls.length; this.#openedCount++) {
      const task = roleCalls[this.#openedCount] as Task;
      // What a play itself imports is in its scope already.
      if (!open.isPublic(task) || (!isDynamic(task) && this.#isInPlaybook(task))) continue;
      this.#openedByName.clear();
      for (const layer of this.scopes.ofOpen(open.loadedBy(task).map(unsure)))
        remember(this.#opened, layer.table, () => ({ layer, tasks: [] })).tasks.push(task);
    }
    const counts = (task: Task): boolean =>
      !this.#isInPlaybook(task) ||
      (task.path === play?.path && tasksIn(play.sections.flatMap(({ steps }) => steps)).includes(task));
    const byPlay = remember(this.#openedByName, name, () => new Map<Play | undefined, Opened[]>());
    return remember(byPlay, play, () =>
      [...this.#opened.values()].flatMap(({ layer, tasks: all }) => {
        const tasks = layer.table.has(name) ? all.filter(counts) : [];
        return tasks.length > 0 ? candidatesIn([layer], name).map((candidate) => ({ candidate, tasks })) : [];
      }),
    );
  }

  /** Whether a task opens its role in every run. */
  isSure(task: Task): boolean {
    const { open } = this.scopes;
    return open.isPublic(task) === true && open.loadedBy(task).every(({ isSure }) => isSure);
  }

  #isInPlaybook({ path }: Task): boolean {
    return this.loader.kindOf(path) === 'playbook';
  }
}
