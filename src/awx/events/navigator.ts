// ansible-navigator keeps no events. Its artifact has the `event_data` of each task's last event on each host.
import { isObject, omit, type Json, type JsonObject } from '../../base/json.js';
import type { JobEvent } from './event.js';

/** The event for each `__result`, in lower case. */
const EVENTS = new Map([
  ['ok', 'runner_on_ok'],
  ['failed', 'runner_on_failed'],
  ['ignored', 'runner_on_failed'],
  ['skipped', 'runner_on_skipped'],
  ['unreachable', 'runner_on_unreachable'],
  ['in progress', 'runner_on_start'],
]);

const objectsOf = (list: Json | undefined): JsonObject[] => (Array.isArray(list) ? list.filter(isObject) : []);

export const isNavigatorArtifact = ({ version, plays }: JsonObject): boolean =>
  typeof version === 'string' && Array.isArray(plays);

/** The events that ansible-runner gave for the run, as far as the artifact tells them. */
export function eventsOfArtifact(artifact: JsonObject): JobEvent[] {
  const plays = objectsOf(artifact.plays);
  const uuid = plays[0]?.playbook_uuid;
  const run = typeof uuid === 'string' ? uuid : undefined;
  const eventOf = (event: string, data: JsonObject = {}): JobEvent => ({
    event,
    data,
    stdout: '',
    run,
    awx: undefined,
  });
  const ofTasks = plays
    .flatMap(({ tasks }) => objectsOf(tasks))
    .flatMap((task) => [
      ...itemsOf(task.res).map((item) => eventOf(eventOfItem(item), { ...task, res: omit(item, 'failed', 'skipped') })),
      eventOf(eventOfTask(task), task),
    ]);
  return [eventOf('playbook_on_start'), ...ofTasks, ...(reachedRecap(artifact) ? [eventOf('playbook_on_stats')] : [])];
}

/** A module may return `results` of its own, but only a loop's name the loop's variable. */
function itemsOf(result: Json | undefined): JsonObject[] {
  const items = isObject(result) ? objectsOf(result.results) : [];
  return items.some((item) => 'ansible_loop_var' in item || 'censored' in item) ? items : [];
}

function eventOfTask({ __result: result }: JsonObject): string {
  return EVENTS.get(typeof result === 'string' ? result.toLowerCase() : '') ?? 'runner_on_ok';
}

function eventOfItem({ failed, unreachable, skipped }: JsonObject): string {
  if (failed === true || unreachable === true) return 'runner_item_on_failed';
  return skipped === true ? 'runner_item_on_skipped' : 'runner_item_on_ok';
}

/** A run whose task failed still has its recap, and one that Ansible gave up has none. */
function reachedRecap({ status, stdout }: JsonObject): boolean {
  const shows = (heading: string): boolean =>
    Array.isArray(stdout) && stdout.some((line) => typeof line === 'string' && line.includes(heading));
  if (status === 'failed') return shows('PLAY RECAP') || !shows('PLAY [');
  return status === undefined || status === 'successful' || shows('PLAY RECAP');
}
