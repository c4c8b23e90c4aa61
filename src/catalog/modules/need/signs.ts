import { unique } from '../../../base/maps.js';
import type { ModuleDocs } from '../docs.js';
import type { ModuleCode } from '../module-code.js';
import {
  ACCOUNT_OPTION,
  DATABASE_DRIVER,
  ENDPOINT_OPTION,
  FILE_OPTION,
  HOST_PROGRAM,
  INERT_IMPORT,
  LOCAL_ENDPOINT,
  LOCAL_PACKAGE,
  LOGIN_OPTION,
  NETWORK_CALL,
  NETWORK_CLIENT,
  PYTHON_OWN,
  REMOTE_CMDLET,
  REMOTE_PROGRAM,
  REMOTE_SDK,
  RESOURCE_ADDRESS_OPTION,
  RUNS_COMMANDS,
  RUNTIME,
  RUNTIME_CMDLET,
  SERVICE_OPTION,
  USES_FILES,
  WORKLOAD,
  WORKLOAD_PHRASE,
} from './vocabulary.js';

/** What is known of a module, for judging what it works on. */
export interface ModuleFacts {
  /** Its name within its collection. */
  readonly name: string;
  readonly docs: Pick<ModuleDocs, 'summary' | 'options'>;
  readonly code: ModuleCode;
  /** The kinds of connection plugin that its collection has, such as `cliconf`. */
  readonly connections: readonly string[];
  /** What its collection says of itself. */
  readonly about: string;
}

/** The signs in those facts. Each is the name or the words that show it, so that a judgement can quote it. */
export interface Signs {
  /** The words of its name. */
  readonly words: readonly string[];
  readonly summary: string;
  readonly sdk?: string;
  readonly remoteProgram?: string;
  readonly runtime?: string;
  readonly workload?: string;
  readonly connection?: string;
  readonly client?: string;
  /** An HTTP method that changes something. */
  readonly writes?: string;
  readonly driver?: string;
  /** An import that could be anything. */
  readonly unknownImport?: string;
  readonly localPackage?: string;
  readonly endpoint?: string;
  /** Of the options that may say where it connects to or with which account, the likeliest to do so. */
  readonly address?: string;
  readonly localEndpoint?: string;
  readonly account?: string;
  readonly login?: string;
  readonly fileOption?: string;
  readonly program?: string;
  /** A program that manages the host, and that the module is named after. */
  readonly hostProgram?: string;
  /** A section of the module's options that holds a connection's settings. */
  readonly settings?: string;
  readonly runsCommands: boolean;
  readonly usesFiles: boolean;
  /** Whether it takes `owner` and `mode` for a file that it writes. */
  readonly writesFile: boolean;
}

/** The parts of ansible-core that any module or action plugin may use. */
const CORE_IMPORT =
  /^ansible\.(?!module_utils\.)|^ansible\.module_utils\.(basic|ansible_release|_\w+|common|six|parsing|facts|compat|distro|service|urls|connection|api|json_utils|pycompat24|splitter|yumdnf|errors|datatag|secrets|embed)\b/;

export function signsOf({ name, docs, code }: ModuleFacts): Signs {
  const all = [...code.own, ...code.utilities];
  const calls = all.flatMap((each) => [...each.calls]);
  const isPython = code.language !== 'powershell';
  const imports = code.imports.filter((each) => !INERT_IMPORT.test(each));
  const packages = unique(imports.filter((each) => !CORE_IMPORT.test(each)).map(packageOf));
  const words = name
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter((word) => !/^(info|facts|v\d+|win|)$/.test(word));
  const summary = docs.summary ?? '';
  const options = optionsOf(docs, code);
  const option = (pattern: RegExp, fits: (given: string | undefined) => boolean = () => true): string | undefined =>
    [...options].find(([key, given]) => pattern.test(key) && fits(given))?.[0];
  const isLocal = (given: string | undefined): boolean => LOCAL_ENDPOINT.test(given ?? '');
  const runsCommands = calls.some((call) => RUNS_COMMANDS.test(call));
  const programs = all.flatMap((each) => each.programs);
  // A program's name may reach the call through a variable or an option's default.
  const mentioned = runsCommands
    ? [...all.flatMap(({ strings }) => strings.filter(isCommandLine).map(firstWord)), ...options.keys()]
    : [];
  const named = (pattern: RegExp): string | undefined =>
    programs.find((each) => pattern.test(each)) ??
    mentioned.find((each) => each.length > 2 && each !== 'oci' && pattern.test(each));
  const isNamedAfter = (program: string): boolean => {
    const stem = program.replace(/ctl$|-.*/, '');
    return words.some((word) => word.startsWith(stem)) || summary.split(/[^\w-]+/).includes(program);
  };
  return {
    words,
    summary,
    sdk: packages.find((each) => REMOTE_SDK.test(each)) ?? calls.find((call) => REMOTE_CMDLET.test(call)),
    remoteProgram: named(REMOTE_PROGRAM),
    runtime:
      packages.find((each) => RUNTIME.test(each)) ??
      named(RUNTIME) ??
      calls.find((call) => RUNTIME_CMDLET.test(call)) ??
      words.find((word) => word.length > 2 && RUNTIME.test(word)),
    workload: words.find((word) => WORKLOAD.test(word)) ?? WORKLOAD_PHRASE.exec(summary)?.[0],
    connection: code.imports.find((each) =>
      /^ansible\.module_utils\.connection\.Connection$|\.module_utils\.network\./.test(each),
    ),
    client:
      imports.map((each) => NETWORK_CLIENT.exec(each) && clientName(each)).find(Boolean) ??
      calls.find((call) => NETWORK_CALL.test(call)) ??
      programs.find((each) => /^(curl|ssh)$/.test(each)),
    writes:
      all.flatMap(({ strings }) => strings).find((text) => /^(POST|PUT|PATCH|DELETE)$/.test(text)) ??
      calls.find((call) => /\.(post|put|patch)$/.test(call)),
    driver: packages.find((each) => DATABASE_DRIVER.test(each)),
    unknownImport: isPython
      ? packages.find((each) => ![PYTHON_OWN, LOCAL_PACKAGE, DATABASE_DRIVER].some((known) => known.test(each)))
      : undefined,
    localPackage: packages.find(
      (each) => LOCAL_PACKAGE.test(each) && !/yaml|six|json|typing|jinja2|packaging/.test(each),
    ),
    endpoint: option(ENDPOINT_OPTION, (given) => !isLocal(given)),
    address: addressAmong(
      [...options].flatMap(([key, given]) => (isLocal(given) ? [] : key)),
      code,
    ),
    localEndpoint: option(ENDPOINT_OPTION, isLocal) ?? option(/(unix_)?socket$/),
    account: option(ACCOUNT_OPTION),
    login: option(LOGIN_OPTION),
    fileOption: option(FILE_OPTION),
    program: programs[0],
    hostProgram: [...programs, ...mentioned].find((each) => HOST_PROGRAM.test(each) && isNamedAfter(each)),
    settings: Object.entries(docs.options ?? {}).find(
      ([key, { type }]) => type === 'dict' && /^(auth|provider)$/.test(key),
    )?.[0],
    runsCommands,
    usesFiles: calls.some((call) => USES_FILES.test(call)),
    writesFile: ['owner', 'mode', 'seuser'].every((key) => options.has(key)),
  };
}

/**
 * A module's own `url` or `ip` mostly belongs to the resource. The options of the connection are those that a
 * collection's modules share through `module_utils`, or whose names say so.
 */
function addressAmong(options: readonly string[], { own, utilities }: ModuleCode): string | undefined {
  const isShared = (key: string): boolean => utilities.some((each) => each.options.has(key));
  const isOwn = (key: string): boolean => own.some((each) => each.options.has(key));
  const endpoints = options.filter((key) => ENDPOINT_OPTION.test(key));
  const ofService = endpoints.filter((key) => SERVICE_OPTION.test(key));
  const unambiguous = endpoints.filter((key) => !RESOURCE_ADDRESS_OPTION.test(key));
  const bestFirst = [...ofService, ...unambiguous, ...endpoints];
  return (
    bestFirst.find((key) => isShared(key) && !isOwn(key)) ??
    bestFirst.find(isShared) ??
    bestFirst.find((key) => !isOwn(key)) ??
    bestFirst.find((key) => !RESOURCE_ADDRESS_OPTION.test(key)) ??
    // A cloud's address is often fixed in the code, and only the account is an option.
    options.find((key) => ACCOUNT_OPTION.test(key) && isShared(key)) ??
    endpoints[0]
  );
}

function packageOf(imported: string): string {
  const parts = imported.replace(/^\.+/, '').split('.');
  if (parts[0] === 'ansible_collections') return parts.slice(1, 3).join('.');
  return (imported.startsWith('ansible.module_utils.') ? parts[2] : parts[0]) ?? imported;
}

function clientName(imported: string): string {
  return imported.startsWith('ansible.') ? (imported.split('.').at(-1) ?? '') : packageOf(imported);
}

const isCommandLine = (text: string): boolean => /^[\w./-]+( +(-|%|\{|[a-z-]+ *(-|%|\{|$))|$)/.test(text);
const firstWord = (text: string): string => text.replace(/ .*/s, '').replace(/.*\//, '');

/** Each option with its default. A mapping of connection settings counts by its members. */
function optionsOf({ options }: ModuleFacts['docs'], { own }: ModuleCode): Map<string, string | undefined> {
  const documented = Object.entries(options ?? {}).flatMap(([name, spec]) => [
    [name, spec] as const,
    ...(/auth|provider|connect|login|cred|account|session|api|client/.test(name)
      ? Object.entries(spec.suboptions ?? {})
      : []),
  ]);
  if (documented.length === 0) return new Map(own.flatMap((each) => [...each.options]));
  return new Map(
    documented
      .filter(([, { type, choices }]) => type !== 'bool' && choices === undefined)
      .map(([name, spec]) => [name.toLowerCase(), [spec.default].flat().find((each) => typeof each === 'string')]),
  );
}
