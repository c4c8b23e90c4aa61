import { isType, holdersOf, heldVariables } from '../../graph/frames.js';
import { didYouMean } from '../../source/suggest.js';
import { isProvided } from '../../variables/model.js';
import { defineRule } from '../analysis.js';
import { described } from './definitions.js';
import type { Chain } from '../../graph/callers.js';

const MOST_CHAINS = 32;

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
    for (const [reader, { uses }] of flow.uses) {
      let chains: Chain[] | undefined;
      const chainsOf = (): Chain[] => (chains ??= 'kind' in reader ? [] : flow.callers.chainsTo(reader, MOST_CHAINS));
      const role = 'kind' in reader ? undefined : flow.callers.roleOf(reader);
      for (const use of uses) {
        const { name } = use;
        const all = flow.byName.get(name) ?? [];
        const key = `${use.path}:${use.line}:${name}`;
        if (use.guarded || isProvided(name) || said.has(key) || !analysis.isOwn(use.path)) continue;
        // Facts and inventory variables outlive a play, and a role's own are always there.
        if (
          all.some(
            ({ kind, task, target }) =>
              kind === 'extra-vars' ||
              target ||
              (task && (task.path !== use.path || task.line <= use.line || use.under === 'vars' || role)),
          ) ||
          (role && definitions.named(role, name).length > 0)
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
          : `Nothing that Ansible loads here defines ${name}.${didYouMean(name, flow.byName.keys())}`;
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
