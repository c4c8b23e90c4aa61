import { extname } from 'node:path';
import { remember } from '../base/maps.js';
import type { ContentLoader } from '../content/loader.js';
import { asMapping, type Mapping } from '../yaml/values.js';
import { hostLineWords, iniValue } from './ini-values.js';
import { variablesIn, type Variable } from './precedence.js';

export interface Group {
  readonly hosts: Set<string>;
  readonly children: Set<string>;
}

const MOST_IN_RANGE = 1000;

/** The hosts, groups and variables of one inventory: INI or YAML files that are used together. */
export class Inventory {
  readonly variables: Variable[] = [];
  readonly groups = new Map<string, Group>();
  /** Whether a script or a plugin adds hosts that can't be known. */
  isDynamic = false;

  constructor(
    private readonly loader: ContentLoader,
    readonly root: string,
  ) {}

  read(path: string): void {
    const { text, problems } = this.loader.workspace.files.read(path);
    this.loader.workspace.diagnostics.add(path, ...problems);
    const isYaml = /^\.(ya?ml|json)$/.test(extname(path)) || /^(---|\w+:\s*$|\{(?![{%#]))/m.test(text ?? '');
    const isScript = text?.startsWith('#!') ?? false;
    const data = isYaml && !isScript ? this.loader.variables(path) : undefined;
    if (text === undefined || isScript || text.startsWith('$ANSIBLE_VAULT') || data?.has('plugin'))
      this.isDynamic = true;
    else if (isYaml) this.#readYaml(data, path, undefined);
    else this.#readIni(text, path);
  }

  #group(name: string): Group {
    return remember(this.groups, name, () => ({ hosts: new Set(), children: new Set() }));
  }

  #addVariables(type: 'group' | 'host', name: string, variables: readonly Variable[]): void {
    for (const variable of variables) this.variables.push({ ...variable, target: { type, name, root: this.root } });
  }

  #readYaml(groups: Mapping | undefined, path: string, parent: string | undefined): void {
    for (const [name, value] of groups ?? []) {
      const [group, data] = [this.#group(name), asMapping(value)];
      if (parent) this.#group(parent).children.add(name);
      this.#addVariables('group', name, variablesIn(asMapping(data?.get('vars')), path, 'inventory-group'));
      for (const [pattern, vars] of asMapping(data?.get('hosts')) ?? [])
        this.#addHosts(group, pattern, variablesIn(asMapping(vars), path, 'inventory-host'));
      this.#readYaml(asMapping(data?.get('children')), path, name);
    }
  }

  #readIni(text: string, path: string): void {
    let [name, section] = ['ungrouped', ''];
    for (const [index, raw] of text.split('\n').entries()) {
      const line = raw.trim();
      const header = /^\[([^\s:\]]+)(?::(\w+))?\]\s*([#;].*)?$/.exec(line);
      const variable = (pair: string, kind: Variable['kind']): Variable[] => {
        const [, key, value = ''] = /^(\w+)\s*=\s*(.*)$/s.exec(pair) ?? [];
        return key ? [{ name: key, kind, path, line: index + 1, value: iniValue(value) }] : [];
      };
      const ofHost = (pair: string): Variable[] => variable(pair, 'inventory-host');
      if (header) [name, section] = [header[1] ?? '', header[2] ?? ''];
      if (header || line === '' || /^[#;]/.test(line)) continue;
      const [first = '', ...pairs] = hostLineWords(line);
      if (section === 'children') this.#group(name).children.add(first);
      else if (section === 'vars') this.#addVariables('group', name, variable(line, 'inventory-group'));
      else this.#addHosts(this.#group(name), first, pairs.flatMap(ofHost));
    }
  }

  #addHosts(group: Group, pattern: string, variables: readonly Variable[]): void {
    for (const name of expandRange(pattern.replace(/^((?:[^:[]|\[[^\]]*\])+):\d+$/, '$1'))) {
      group.hosts.add(name);
      this.#addVariables('host', name, variables);
    }
  }
}

/** `web[01:03]` is three hosts. */
function expandRange(pattern: string): string[] {
  const [, head = '', written, to = '', step = '1', tail = ''] =
    /^([^[]*)\[(\w*):(\w+)(?::([1-9]\d*))?\](.*)$/.exec(pattern) ?? [];
  if (written === undefined) return [pattern];
  const from = written || '0';
  const isNumber = /^\d+$/.test(from);
  const [start = 0, end = 0] = [from, to].map((each) => (isNumber ? Number(each) : each.charCodeAt(0)));
  const values = Array.from(
    { length: Math.min(Math.floor((end - start) / Number(step)) + 1, MOST_IN_RANGE) },
    (_, index) => start + index * Number(step),
  );
  const tails = expandRange(tail);
  return values
    .flatMap((value) =>
      tails.map(
        (rest) => head + (isNumber ? String(value).padStart(from.length, '0') : String.fromCharCode(value)) + rest,
      ),
    )
    .slice(0, MOST_IN_RANGE);
}
