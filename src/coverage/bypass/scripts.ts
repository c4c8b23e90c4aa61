// Finds the work on resources in a script, command by command.
import { workOfClient } from './apis.js';
import { KUBECTL_NAMES, workOfKubectl } from './kubectl.js';
import { asShellScript, scriptAmong, workOfCmdlets } from './powershell.js';
import { commandsIn, programOf, type Command } from './shell-commands.js';
import { NO_RESOURCE, TOOLS } from './tools.js';
import { moduleFor, type Work } from './work.js';

const CLIENTS = new Map([
  ['curl', 'curl'],
  ['invoke-restmethod', 'Invoke-RestMethod'],
  ['irm', 'Invoke-RestMethod'],
  ['invoke-webrequest', 'Invoke-WebRequest'],
  ['iwr', 'Invoke-WebRequest'],
]);
const SHELLS = ['pwsh', 'powershell'];
/** Most commands name no tool, and are not worth splitting. */
const MAY_NAME_TOOL = new RegExp(
  `(?<![a-z])(${[...TOOLS.keys(), ...KUBECTL_NAMES, ...CLIENTS.keys(), ...SHELLS, 'openshift_cli'].join('|')})(?![a-z])`,
  'i',
);
/** Flags that come before a subcommand and take no value. */
const SWITCH = /=|^--(debug|verbose|quiet|compatibility|tls(verify)?|remote|readonly|insecure[\w-]*|no-[\w-]+)$|^-q$/;
const SSH_TAKES_VALUE = /^-[ilopFJLRE]$/;
/** How many programs deep a command is followed, as through `ssh host pwsh -c`. */
const DEEPEST = 3;

/** `input` is the task's `stdin`, which its first command reads. */
export function workOfScript(script: string, input?: string, depth = 0): Work[] {
  if (depth > DEEPEST || !MAY_NAME_TOOL.test(script)) return [];
  const commands = commandsIn(script);
  if (commands[0]) commands[0].input ??= input;
  return commands.flatMap((command) => workOfCommand(command, depth));
}

export function workOfPowerShell(script: string, depth = 0): Work[] {
  return [...workOfCmdlets(script), ...workOfScript(asShellScript(script), undefined, depth)];
}

export function workOfCommand(command: Command, depth = 0): Work[] {
  const [program = '', ...words] = command.words;
  const name = programOf(program);
  if (SHELLS.includes(name)) {
    const script = scriptAmong(words);
    return workOfPowerShell(script === '' || script === '-' ? (command.input ?? '') : script, depth + 1);
  }
  const passedOn = commandPassedOn(name, words);
  if (passedOn !== undefined) return workOfScript(passedOn, command.input, depth + 1);
  const work = workOfProgram(name, command);
  const removes = words.slice(0, 4).some((word) => REMOVES.test(word));
  return work ? [{ ...work, removes }] : [];
}

const REMOVES = /^(rm|rb|delete(-[\w-]+)?|vm\.destroy)$/;

/** The command that a program runs for its caller, elsewhere or as another user. */
function commandPassedOn(name: string, words: readonly string[]): string | undefined {
  const from = (at: number): string => (at < 0 ? '' : words.slice(at).join(' '));
  switch (name) {
    case 'ssh':
      return from(
        words.findIndex((word, at) => !word.startsWith('-') && !SSH_TAKES_VALUE.test(words[at - 1] ?? '')) + 1,
      );
    case 'sshpass':
      return from(words.indexOf('ssh'));
    case 'su':
    case 'runuser':
      return words.includes('-c') ? (words[words.indexOf('-c') + 1] ?? '') : from(words.indexOf('--') + 1);
    case 'cmd':
      return from(words.findIndex((word) => /^\/c$/i.test(word)) + 1);
    case 'k3s':
    case 'k0s':
    case 'microk8s':
      return from(0);
    default:
      return undefined;
  }
}

function workOfProgram(name: string, command: Command): Work | undefined {
  const words = command.words.slice(1);
  const client = CLIENTS.get(name);
  if (client) return workOfClient(client, words);
  if (KUBECTL_NAMES.includes(name)) return onlyTells(words) ? undefined : workOfKubectl(name, command);
  const tool = TOOLS.get(name);
  if (!tool || onlyTells(words)) return undefined;
  const subcommand = words.filter((word, at) => !/^(-|\{\{)/.test(word) && !takesValue(words[at - 1])).join(' ');
  const isIdle = tool.only
    ? !tool.only.test(subcommand)
    : words.length === 0 || NO_RESOURCE.test(subcommand) || tool.idle?.test(subcommand);
  return isIdle ? undefined : { tool: name, module: moduleFor(tool.modules, subcommand) };
}

/** What follows `--` is another program's, and a `-h` in the middle most often names a host. */
function onlyTells(words: readonly string[]): boolean {
  const own = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  const asksHelp = own.at(-1) === '-h' && !own.includes('exec');
  return (
    asksHelp ||
    own[0] === '--version' ||
    own.some((word) => /^(--help|--dry-run(=(client|server|true))?|help)$/.test(word))
  );
}

const takesValue = (word = ''): boolean => word.startsWith('-') && !SWITCH.test(word);
