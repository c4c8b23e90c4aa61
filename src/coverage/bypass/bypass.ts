import { argumentsOf, loopKeyOf } from '../../content/module-args.js';
import type { Task } from '../../content/task.js';
import { asText, asTexts, dig } from '../../yaml/values.js';
import type { Bypass } from '../types.js';
import { bypassFor } from './advice.js';
import { workOfRequest } from './apis.js';
import { CALLS_URL, RUNS_COMMAND } from './modules.js';
import { workOfCommand, workOfPowerShell, workOfScript } from './scripts.js';
import type { Work } from './work.js';

/** A command that is each item of its loop. */
const ITEM = /^\s*\{\{\s*item\s*\}\}\s*$/;

/** How a task works on resources through a command line or an API, if it does. */
export function bypassOf(task: Task, module: string | null): Bypass | undefined {
  if (!module?.startsWith('ansible.')) return undefined;
  if (CALLS_URL.test(module)) {
    const args = argumentsOf(task);
    const method = asText(args.get('method') ?? args.get('url_method')) ?? 'GET';
    const work = workOfRequest('uri', asText(args.get('url')) ?? '', method);
    return work && bypassFor(work);
  }
  if (!RUNS_COMMAND.test(module)) return undefined;
  const found = workOf(task, module).flatMap((work) => bypassFor(work) ?? []);
  // In `oc get … | oc apply`, the change is what matters.
  return found.find((bypass) => !onlyReads(bypass)) ?? found[0];
}

function onlyReads({ tool, instead, uncountable }: Bypass): boolean {
  return /^get-/i.test(tool) || (instead ?? uncountable?.module ?? '').endsWith('_info');
}

function workOf(task: Task, module: string): Work[] {
  const command = commandOf(task);
  const input = optionOf(task, 'stdin');
  if (typeof command !== 'string') return workOfCommand({ words: command, input });
  const script = ITEM.test(command) ? asTexts(task.data.get(loopKeyOf(task) ?? 'loop')).join('\n') : command;
  // Over WinRM, and over SSH with PowerShell as the default shell, `raw` runs PowerShell too.
  const isPowerShell =
    /win_(power)?shell$/.test(module) ||
    /pwsh|powershell/i.test(optionOf(task, 'executable') ?? '') ||
    (module.endsWith('.raw') && /^\s*[A-Z][a-z]+-[A-Z]/.test(script));
  return isPowerShell ? workOfPowerShell(script) : workOfScript(script, input);
}

/** An option that is written as a key. To look for one within the command line would be slow. */
function optionOf({ data, action }: Task, name: string): string | undefined {
  return asText(dig(data, action ?? '', name) ?? dig(data, 'args', name));
}

/** A task's command line or script, or its `argv`. */
function commandOf(task: Task): string | string[] {
  const written = task.actionKeyword ? undefined : task.data.get(task.action ?? '');
  // An option such as `chdir=x` within the line reads as one more word, and splitting them off is slow.
  if (typeof written === 'string' && !written.includes('cmd=')) return written;
  const args = argumentsOf(task);
  const line = args.get('_raw_params') ?? args.get('cmd') ?? args.get('command') ?? args.get('script');
  return asText(line) ?? asTexts(args.get('argv'));
}
