import type { Json } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import type { RealRun } from '../../queries/judge/real-run.js';
import type { JobQueries } from '../job-queries.js';
import type { Loss } from './losses.js';

type Route = RealRun | Pick<Loss, 'reason' | 'module' | 'message'> | undefined;

/** For an event's two names of its action: the query to run, or why a node that could be expected is missing. */
export function eventRouter(own: JobQueries): (action: Json | undefined, written: Json | undefined) => Route {
  const { scope } = own;
  const routes = new Map<string, Route>();
  const text = (value: Json | undefined): string | null => (typeof value === 'string' ? value : null);
  const route = (action: string | null, written: string | null): Route => {
    const run = action === null ? undefined : own.runFor(action);
    if (run) return run;
    // An event does not tell the `collections` list that a short name was found by.
    const named = scope.resolve(
      written ?? action ?? '',
      action ? [action.split('.', 2).join('.'), 'ansible.legacy'] : ['ansible.legacy', ...own.queries.files.keys()],
    );
    const resolution = named.failure && action ? scope.resolve(action) : named;
    const { status, reason, detail } = own.statusOf({ ...resolution, reportedAs: action ?? resolution.reportedAs });
    const module = resolution.module ?? action ?? written;
    if (status === 'covered')
      return {
        reason: 'action-keyword',
        module,
        message: 'The event names no module, as for an action: task before ansible-core 2.16.',
      };
    return reason === null || reason === 'left-out' || module === null
      ? undefined
      : { reason, module, message: detail ?? '' };
  };
  return (action, written) =>
    remember(routes, `${text(action)} ${text(written)}`, () => route(text(action), text(written)));
}
