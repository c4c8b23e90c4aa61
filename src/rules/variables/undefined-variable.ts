import { didYouMean, Spelling } from '../../base/did-you-mean.js';
import { remember } from '../../base/maps.js';
import { matches, saysSomething } from '../../base/wildcards.js';
import { MOST_PATHS, type CallPath } from '../../calls/call-paths.js';
import { isType } from '../../content/content-item.js';
import type { Task } from '../../content/task.js';
import { providedHint } from '../../project/provided.js';
import { isProvided } from '../../variables/magic-variables.js';
import type { Variable } from '../../variables/precedence.js';
import { asMapping } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';
import { described } from './describe.js';

export default defineRule({
  id: 'undefined-variable',
  description: 'A variable that is read is defined',
  severity: 'warning',
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    const { flow, calls } = analysis.content;
    const { definitions, hosts } = flow.sources;
    const hasUnreadable = hosts.hasUnreadable || [...calls.unfollowed.values()].some(({ wanted }) => wanted === 'role');
    const pathsWithUnknownNames = new Set(
      [...definitions.loadsUnknownNames].map((each) => flow.callers.roleOf(each)?.path ?? each.path),
    );
    const guarded = new Set<string>();
    for (const { guards } of flow.uses.values()) for (const name of guards) guarded.add(name);
    // A set_fact with a templated key most often copies the entries of a dictionary, or of a file loaded under a name.
    const copies = [...definitions.unknownNames].filter(([task]) => task.action?.endsWith('set_fact'));
    const [keys, spelling] = [new Map<Task, Set<string>>(), new Spelling(flow.byName.keys())];
    const keysReadBy = (task: Task): Set<string> =>
      remember(keys, task, () => {
        const read = (flow.uses.get(task)?.uses ?? []).flatMap(({ name }) => flow.byName.get(name) ?? []);
        return new Set(read.flatMap((each) => each.keys ?? [...(asMapping(each.value)?.keys() ?? [])]));
      });
    const isCopied = (name: string): boolean =>
      copies.some(([task, patterns]) =>
        patterns.some((pattern) => matches(pattern, name) && (saysSomething(pattern) || keysReadBy(task).has(name))),
      );
    const saidByFile = new Map<string, Set<string>>();
    const [lastingByName, hints] = [new Map<string, Variable[]>(), new Map<string, string>()];
    for (const [reader, { uses }] of flow.uses) {
      if (uses.length === 0) continue;
      let callPaths: CallPath[] | undefined;
      const callPathsOf = (): CallPath[] =>
        (callPaths ??= 'kind' in reader ? [] : flow.callers.pathsTo(reader, MOST_PATHS));
      const role = 'kind' in reader ? undefined : flow.callers.roleOf(reader);
      for (const use of uses) {
        const { name } = use;
        if (use.guarded || isProvided(name) || !analysis.isOwn(use.path) || flow.sources.comesAtRun(name)) continue;
        if (role && definitions.named(role, name).length > 0) continue;
        if ('data' in reader && 'type' in reader && definitions.named(reader, name).length > 0) continue;
        const all = flow.byName.get(name) ?? [];
        // Facts and inventory variables outlive a play.
        const lasting = remember(lastingByName, name, () =>
          all.filter(({ kind, task, target }) => kind === 'extra-vars' || target || task),
        );
        const comesFirst = ({ task }: Variable): boolean =>
          !task || task.path !== use.path || use.under === 'vars' || role !== undefined || task.line <= use.line;
        if (lasting.some(comesFirst)) continue;
        const { line } = use;
        const [said, key] = [remember(saidByFile, use.path, () => new Set<string>()), `${line}:${name}`];
        if (said.has(key)) continue;
        const isKnownFully = (): boolean =>
          callPathsOf().length > 0 &&
          callPathsOf().length < MOST_PATHS &&
          callPathsOf().every(([start]) => start && isType(start, 'playbook'));
        const isSeen = (callPath: CallPath): boolean =>
          callPath.some((item) => isType(item, 'role') && definitions.named(item, name).length > 0) ||
          flow.isDefinedAt(callPath, name);
        if (all.length > 0 && (!isKnownFully() || callPathsOf().some(isSeen))) continue;
        const isGuarded = (callPath: CallPath): boolean =>
          callPath.some((item) => flow.uses.get(item)?.guards.has(name));
        if (guarded.has(name) && callPathsOf().length > 0 && callPathsOf().every(isGuarded)) continue;
        if (all.length === 0 && isCopied(name)) continue;
        said.add(key);
        const mayBeLoaded =
          hasUnreadable ||
          (pathsWithUnknownNames.size > 0 &&
            callPathsOf().some((callPath) => callPath.some(({ path }) => pathsWithUnknownNames.has(path))));
        const what = all[0]
          ? `${name} is not in scope here; it is set by ${described(analysis, all[0])}.`
          : `Nothing that Ansible loads here defines ${name}.${remember(hints, name, () => didYouMean(name, spelling) || providedHint('variables'))}`;
        const caveat = mayBeLoaded ? ' A role or file of variables that could not be read may define it.' : '';
        context.report(what + caveat, {
          file: workspace.label(use.path),
          line,
          severity: mayBeLoaded ? 'info' : 'warning',
          about: [name],
          details: { name },
        });
      }
    }
  },
});
