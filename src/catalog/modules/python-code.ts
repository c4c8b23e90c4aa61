import { PythonTree, withoutDocs, type PythonNode } from './python-tree.js';

/** What a Python or PowerShell file does, as far as its text shows. Nothing of it is run. */
export interface Code {
  /** Dotted names. `from a import b` gives `a.b`, and a relative one keeps its leading dots. */
  readonly imports: readonly string[];
  /** What it calls, with the names before the last dot: `module.run_command`, `open`. */
  readonly calls: ReadonlySet<string>;
  /** Its texts, apart from docstrings. */
  readonly strings: readonly string[];
  /** The programs that it looks up or runs by a literal name. */
  readonly programs: readonly string[];
  /** The options of an `argument_spec`, each with its literal default. */
  readonly options: ReadonlyMap<string, string | undefined>;
}

const RUNS_PROGRAM =
  /(^|\.)(get_bin_path|run_command|which|find_executable|Popen|check_output|check_call|CmdRunner)$|^(subprocess\.(run|call)|os\.(system|popen))$/;
const SPEC_KEY = /^(type|required|default|no_log|choices|aliases)$/;

export function readPython(whole: string): Code {
  const tree = new PythonTree(whole);
  const code = {
    imports: [] as string[],
    calls: new Set<string>(),
    strings: [] as string[],
    programs: [] as string[],
    options: new Map<string, string | undefined>(),
  };
  const textOf = tree.text.bind(tree);
  const literalOf = (node: Pick<PythonNode, 'from' | 'to'> | null): string =>
    textOf(node).replace(/^\w{0,2}("""|'''|["'])([^]*)\1$/, '$2');

  /** `name=dict(type='str')` and `'name': {'type': 'str'}` both declare an option. */
  const addOption = (spec: PythonNode, pairs: readonly PythonNode[]): void => {
    const keys = pairs.filter((each) => /^[=:]$/.test(textOf(each.nextSibling)));
    const name = /^[=:]$/.test(textOf(spec.prevSibling)) ? literalOf(spec.prevSibling?.prevSibling ?? null) : '';
    const isSpec =
      keys.length > 0 ? keys.some((key) => SPEC_KEY.test(literalOf(key))) : spec.parent?.name === 'ArgList';
    if (!isSpec || !/^\w+$/.test(name)) return;
    const given = keys.find((key) => literalOf(key) === 'default')?.nextSibling?.nextSibling;
    code.options.set(name, given?.name === 'String' ? literalOf(given) : undefined);
  };

  tree.top.cursor().iterate((ref) => {
    switch (ref.name) {
      case 'ImportStatement':
        code.imports.push(...importsIn(textOf(ref)));
        return false;
      case 'String':
      case 'FormatString':
        if (ref.node.parent?.name !== 'ExpressionStatement') code.strings.push(literalOf(ref));
        return ref.name === 'FormatString';
      case 'DictionaryExpression':
        addOption(ref.node, ref.node.getChildren('String'));
        return true;
      case 'CallExpression': {
        const [callee, args] = [/[\w.]*$/.exec(textOf(ref.node.firstChild).slice(-100))?.[0] ?? '', ref.node.lastChild];
        code.calls.add(callee);
        const imported = /(^|\.)(import_module|__import__)$/.test(callee) ? args?.getChild('String') : undefined;
        if (imported) code.imports.push(literalOf(imported));
        if (callee === 'dict') addOption(ref.node, args?.getChildren('VariableName') ?? []);
        const program = programOf(callee, () => textOf(args));
        if (program) code.programs.push(program);
        return true;
      }
      default:
        return true;
    }
  });
  return code;
}

/** What stands out in the text, at a fiftieth of the parser's cost. It may take prose for code, and finds no options. */
export function skimPython(whole: string): Code {
  const source = withoutDocs(whole).replace(/^[ \t]*#.*/gm, '');
  const all = (pattern: RegExp): string[] =>
    Array.from(source.matchAll(pattern), ([, first, second]) => first ?? second ?? '');
  const statements = all(/(?:^|[:;])[ \t]*((?:from +[\w.]+ +)?import +(?:\([^)]*|.*))/gm);
  const calls = Array.from(source.matchAll(/(?<![\w.])[\w.]+(?=\()/g));
  return {
    imports: [...statements.flatMap(importsIn), ...all(/(?:import_module|__import__)\(\s*["']([\w.]+)/g)],
    programs: calls.flatMap(
      ({ 0: callee, index }) => programOf(callee, () => source.slice(index + callee.length, index + 300)) ?? [],
    ),
    calls: new Set(calls.map(([callee]) => callee)),
    strings: all(/"([^"\n]*)"|'([^'\n]*)'/g),
    options: new Map(),
  };
}

/** Only the imports, for a reader that needs no more than the files behind a module. */
export function skimImports(source: string): Code {
  const statements = source.match(/^[ \t]*(?:from +[\w.]+ +)?import +(?:\([^)]*|(?:.*\\\n)*.*)/gm) ?? [];
  const imports = statements.flatMap((statement) => importsIn(statement.trimStart()));
  return { imports, programs: [], calls: new Set(), strings: [], options: new Map() };
}

/** The program that a call names by a literal. `args` gives the text from its opening bracket on. */
function programOf(callee: string, args: () => string): string | undefined {
  const program = RUNS_PROGRAM.test(callee)
    ? /^\(\s*(?:[\w.]+,\s*)?(?:\w+=)?\[?\s*\w?["']([\w./+-]+)/.exec(args())?.[1]
    : undefined;
  return program?.slice(program.lastIndexOf('/') + 1);
}

function importsIn(statement: string): string[] {
  const [, from, names = ''] =
    /^(?:from\s*([\w.]+)\s*)?import\b([^]*)$/.exec(statement.replace(/#.*|\\\n/g, ' ')) ?? [];
  const prefix = from === undefined || from.endsWith('.') ? (from ?? '') : `${from}.`;
  return names
    .split(',')
    .flatMap((each) => /[\w.*]+/.exec(each)?.[0] ?? [])
    .map((name) => prefix + name);
}

/** Whether code may set a key, which it writes as a text or as a keyword argument. */
export const isKeyInCode = (key: string, code: string): boolean =>
  code.includes(`"${key}"`) ||
  code.includes(`'${key}'`) ||
  (/^\w+$/.test(key) && new RegExp(`\\b${key} ?=`).test(code));

/** Whether code reads or sets a key of some other dictionary than its own arguments, as `server["uuid"]` does. */
export function usesKeyOfData(key: string, code: string): boolean {
  if (!/^\w+$/.test(key)) return false;
  const text = withoutDocs(code);
  const reads = new RegExp(`(?<!params)(\\[|\\.(get|pop)\\()\\s*["']${key}["']`);
  // An argument spec has such words as `type=`, and gives each option a dictionary.
  const sets = new RegExp(`(["']${key}["']\\s*:|[(,]\\s*${key}=)(?!\\s*(dict\\(|\\{))`);
  return reads.test(text) || (!SPEC_KEY.test(key) && sets.test(text));
}
