import { argumentsOf, loopKeyOf } from '../../content/module-args.js';
import type { Task } from '../../content/task.js';
import { asText, asTexts } from '../../yaml/values.js';
import type { Bypass } from '../types.js';
import { commandsIn } from './shell-commands.js';
import { APIS, NO_RESOURCE, TOOLS } from './tools.js';

const RUNS_COMMAND = /^ansible\.(builtin\.(command|shell|raw|expect)|windows\.win_(command|shell))$/;
const CALLS_URL = /^ansible\.(builtin\.uri|windows\.win_uri)$/;
/** Most commands name no tool, and are not worth splitting. */
const MAY_NAME_TOOL = new RegExp(`(?<![a-z])(${[...TOOLS.keys(), 'curl'].join('|')})(?![a-z])`);
/** A command that is each item of its loop. */
const ITEM = /^\s*\{\{\s*item\s*\}\}\s*$/;
/** Flags that come before a subcommand and take no value. */
const SWITCH = /=|^--(debug|verbose|quiet|insecure[\w-]*|no-[\w-]+)$/;

/** How a task works on resources through a command line or an API, if it does. */
export function bypassOf(task: Task, module: string | null): Bypass | undefined {
  if (!module?.startsWith('ansible.')) return undefined;
  if (CALLS_URL.test(module)) {
    const args = argumentsOf(task);
    return ofUrl('uri', asText(args.get('url')) ?? '', /^get$/i.test(asText(args.get('method')) ?? 'GET'));
  }
  if (!RUNS_COMMAND.test(module)) return undefined;
  const command = commandOf(task);
  const script =
    typeof command === 'string' && ITEM.test(command)
      ? asTexts(task.data.get(loopKeyOf(task) ?? 'loop')).join('\n')
      : command;
  if (!MAY_NAME_TOOL.test(typeof script === 'string' ? script : (script[0] ?? ''))) return undefined;
  const found = (typeof script === 'string' ? commandsIn(script) : [script]).flatMap((words) => ofCommand(words) ?? []);
  // In `oc get … | oc apply`, the change is what matters.
  return found.find(({ instead }) => !instead?.endsWith('_info')) ?? found[0];
}

/** A task's command line, or its `argv`. */
function commandOf(task: Task): string | string[] {
  const written = task.actionKeyword ? undefined : task.data.get(task.action ?? '');
  // An option such as `chdir=x` within the line reads as one more word, and splitting them off is slow.
  if (typeof written === 'string' && !written.includes('cmd=')) return written;
  const args = argumentsOf(task);
  return asText(args.get('_raw_params') ?? args.get('cmd') ?? args.get('command')) ?? asTexts(args.get('argv'));
}

function ofCommand([program = '', ...words]: readonly string[]): Bypass | undefined {
  const name = programOf(program);
  if (name === 'curl') {
    const onlyReads = !/(^| )(-X ?(?!GET)|--request|-d\b|--data|--json)/.test(words.join(' '));
    return words.map((word) => ofUrl(name, word, onlyReads)).find(Boolean);
  }
  const tool = TOOLS.get(name);
  const onlyTells =
    words[0] === '--version' || words.some((word) => /^(--help|-h|--dry-run(=client)?|help)$/.test(word));
  if (!tool || onlyTells) return undefined;
  const subcommand = words.filter((word, at) => !/^(-|\{\{)/.test(word) && !takesValue(words[at - 1])).join(' ');
  const isIdle = tool.only
    ? !tool.only.test(subcommand)
    : words.length === 0 || NO_RESOURCE.test(subcommand) || tool.idle?.test(subcommand);
  return isIdle
    ? undefined
    : { tool: name, instead: tool.modules.find(([pattern]) => pattern.test(subcommand))?.[1] ?? null };
}

const takesValue = (word = ''): boolean => word.startsWith('-') && !SWITCH.test(word);

/** `{{ bin_dir }}/kubectl` and `{{ kubectl_bin }}` both name kubectl. */
function programOf(word: string): string {
  const variable = /^\{\{\s*(?:\w+_)??([a-z]+)(?:_(?:bin|binary|cmd|command|cli|path|exe|executable))?\s*\}\}$/.exec(
    word,
  )?.[1];
  return variable ?? word.replace(/^[^]*[/\\]|\.(exe|sh)$/g, '');
}

function ofUrl(tool: string, url: string, onlyReads: boolean): Bypass | undefined {
  const plain = url.replace(/\{\{[^]*?\}\}/g, '{}');
  const api = APIS.find(([pattern]) => pattern.test(plain));
  return api && { tool, instead: api[onlyReads ? 2 : 1] ?? null };
}
