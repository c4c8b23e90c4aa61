import { STATUSES } from '../../coverage/summary.js';
import type { Summary } from '../../coverage/types.js';
import { count, figure } from '../terminal.js';
import type { Advice, Link, Query } from './data.js';

/** A link that says how many rows it leads to, as in `12 tasks`, or without a noun `12`. */
export function counted(amount: number, to: Query, noun?: string): Link {
  return { text: noun ? count(amount, noun) : figure(amount), count: amount, to };
}

export function statusLinksOf(summary: Summary): Link[] {
  return STATUSES.filter((status) => summary[status] > 0).map((status) => ({
    ...counted(summary[status], { view: 'tasks', status }),
    text: `${figure(summary[status])} ${status}`,
    status,
  }));
}

/** For modules that lack a query and for which `cover` has none to write. */
export function whyNoQueryOf(where: string, commands: readonly string[], before: readonly string[] = []): Advice {
  return {
    text: `No query can be written for ${where} yet. This command says why for each module, and what to do:`,
    commands: [...before, ...commands.map((command) => `${command} --dry-run --verbose`)],
  };
}

export const NO_QUERY_LACKS: Advice = {
  text: 'No task is known to lack a query. One that is blocked or unknown says what to do.',
};

export const SHARE_MEANING: Advice = {
  text: "AWX counts a machine, device or cloud resource only if the task's module has a query that names it. Such a task is covered. The share leaves out exempt tasks, which need no query.",
};
