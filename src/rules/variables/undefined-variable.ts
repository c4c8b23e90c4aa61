import { isType } from '../../content/model.js';
import type { Chain } from '../../graph/callers.js';
import { MOST_CHAINS } from '../../graph/flow.js';
import { heldVariables, holdersOf } from '../../graph/holders.js';
import { remember } from '../../source/maps.js';
import { didYouMean } from '../../source/suggest.js';
import { isProvided, type Variable } from '../../variables/model.js';
import { defineRule } from '../analysis.js';
import { described } from './definitions.js';

export default defineRule({
  id: 'undefined-variable',
  description: 'A variable that is read is defined',
  severity: 'warning',
  tags: ['variables'],
  on: ['project'],
  inspect(context, { catalog }, analysis) {
    const { flow, linked } = analysis.content;
    const { definitions, hosts } = flow.sources;
    const isBlind = hosts.isBlind || [...linked.unfollowed.values()].some(({ wanted }) => wanted === 'role');
    const blindPaths = new Set([...definitions.blind].map((each) => flow.callers.roleOf(each)?.path ?? each.path));
    const said = new Set<string>();
    const [lastingByName, hints] = [new Map<string, Variable[]>(), new Map<string, string>()];
    for (const [reader, { uses }] of flow.uses) {
      let chains: Chain[] | undefined;
      const chainsOf = (): Chain[] => (chains ??= 'kind' in reader ? [] : flow.callers.chainsTo(reader, MOST_CHAINS));
      const role = 'kind' in reader ? undefined : flow.callers.roleOf(reader);
      for (const use of uses) {
        const { name } = use;
        const all = flow.byName.get(name) ?? [];
        const key = `${use.path}:${use.line}:${name}`;
        if (use.guarded || isProvided(name) || said.has(key) || !analysis.isOwn(use.path)) continue;
        const own = 'data' in reader && 'type' in reader ? reader : undefined;
        if ([role, own].some((holder) => holder && definitions.named(holder, name).length > 0)) continue;
        // Facts and inventory variables outlive a play.
        const lasting = remember(lastingByName, name, () =>
          all.filter(({ kind, task, target }) => kind === 'extra-vars' || target || task),
        );
        if (
          lasting.some(
            ({ task }) => !task || task.path !== use.path || task.line <= use.line || use.under === 'vars' || role,
          )
        )
          continue;
        const isKnownFully =
          chainsOf().length > 0 &&
          chainsOf().length < MOST_CHAINS &&
          chainsOf().every(([start]) => start && isType(start, 'playbook'));
        const isSeen = (chain: Chain): boolean =>
          heldVariables(holdersOf(chain, linked), definitions, name).length > 0 ||
          flow.outcomeAt(chain, name).candidates.length > 0;
        if (all.length > 0 && (!isKnownFully || chainsOf().some(isSeen))) continue;
        const isGuarded = (chain: Chain): boolean => chain.some((frame) => flow.uses.get(frame)?.guards.has(name));
        if (chainsOf().length > 0 && chainsOf().every(isGuarded)) continue;
        said.add(key);
        const mayBeLoaded =
          isBlind ||
          chainsOf()
            .flat()
            .some(({ path }) => blindPaths.has(path));
        const what = all[0]
          ? `${name} is not in scope here; it is set by ${described(analysis, all[0])}.`
          : `Nothing that Ansible loads here defines ${name}.${remember(hints, name, () => didYouMean(name, flow.byName.keys()))}`;
        const doubt = mayBeLoaded ? ' A role or file of variables that could not be read may define it.' : '';
        context.report(what + doubt, {
          file: catalog.store.workspace.label(use.path),
          line: use.line,
          severity: mayBeLoaded ? 'info' : 'warning',
          details: { name },
        });
      }
    }
  },
});
