import { remember } from '../base/maps.js';
import type { Pattern } from '../base/wildcards.js';
import { includeOf } from '../content/include.js';
import { builtinName } from '../content/keywords.js';
import { argumentsOf } from '../content/module-args.js';
import { tasksOf, type Playbook, type TaskFile } from '../content/playbook.js';
import { roleAround } from '../content/role-layout.js';
import type { Task } from '../content/task.js';
import { patternOf } from '../jinja/template.js';
import type { Workspace } from '../source/workspace.js';
import { asTexts } from '../yaml/values.js';
import type { Definitions } from './definitions.js';
import type { Variable } from './precedence.js';

/** What the tasks of some files change while they run, whoever calls them. */
export class SetAtRun {
  readonly setters = new Map<string, Variable[]>();
  /** The roles (undefined: the rest) in which a task sets names that can't be told. */
  readonly withUnknownNames = new Set<string | undefined>();
  /** The tasks that call a role, which may open its variables to the play. */
  readonly roleCalls: Task[] = [];
  /** The groups that `group_by` puts hosts in. */
  readonly joined = new Set<Pattern>();
  /** The hosts that `add_host` makes, and their groups. */
  readonly added = new Set<Pattern>();
  readonly #files = new Set<Playbook | TaskFile>();

  constructor(
    private readonly workspace: Workspace,
    private readonly definitions: Definitions,
  ) {}

  add(file: Playbook | TaskFile): void {
    if (this.#files.has(file)) return;
    this.#files.add(file);
    const role = roleAround(this.workspace.files, file.path, this.workspace.source.home)?.role;
    for (const task of tasksOf(file)) {
      for (const variable of this.definitions.setBy(task, role))
        remember(this.setters, variable.name, () => []).push(variable);
      if (this.definitions.loadsUnknownNames.has(task)) this.withUnknownNames.add(role);
      if (includeOf(task)?.kind.endsWith('_role')) this.roleCalls.push(task);
      const action = builtinName(task.action ?? '');
      if (action === 'group_by')
        for (const name of namesIn(task, 'key', 'parents')) this.joined.add(name.replaceAll(' ', '-'));
      if (action !== 'add_host') continue;
      // The host may be one that the inventory has already.
      for (const name of namesIn(task, 'groups', 'group', 'groupname'))
        [this.joined, this.added].forEach((each) => each.add(name));
      for (const name of ['all', ...namesIn(task, 'name', 'host', 'hostname')]) this.added.add(name);
    }
  }
}

function namesIn(task: Task, ...options: string[]): Pattern[] {
  const texts = options.flatMap((option) => asTexts(argumentsOf(task).get(option)));
  return texts.flatMap((text) => patternOf(text).split(',')).map((name) => name.trim());
}
