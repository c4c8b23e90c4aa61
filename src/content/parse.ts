import { problem } from '../base/diagnostics.js';
import { remember } from '../base/maps.js';
import type { Workspace } from '../source/workspace.js';
import { asMapping, asText, Mapping, Sequence, type Value } from '../yaml/values.js';
import { isInclude } from './include.js';
import { parseKeyValues } from './key-value.js';
import { BLOCK_SECTIONS, PLAY_SECTIONS } from './keywords.js';
import { hasStrayText, readAction } from './module-args.js';
import type { Play, PlaybookImport } from './playbook.js';
import { roleNameFromSource } from './role-layout.js';
import type { RoleEntry } from './role.js';
import type { Section, Step } from './task.js';

const IMPORT_KEY = /^(ansible\.(builtin|legacy)\.)?(import_playbook|include)$/;

/** The key under which a playbook's entry imports another playbook. */
export function importKeyOf(entry: Mapping): string | undefined {
  return entry.findKey((key) => key.length >= 'include'.length && IMPORT_KEY.test(key));
}

/** Turns one file's YAML into plays, blocks and tasks, and reports what does not fit. */
export class ContentParser {
  /** An alias repeats a mapping, but it is still one definition. */
  readonly #steps = new Map<Mapping, Step>();
  readonly #prefixes: { play?: string; block?: string; task?: string } = {};
  readonly #idsUsed = {
    play: new Map<number, number>(),
    block: new Map<number, number>(),
    task: new Map<number, number>(),
  };

  constructor(
    private readonly workspace: Workspace,
    private readonly path: string,
  ) {}

  playbookEntries(value: Value | undefined): (Play | PlaybookImport)[] {
    const plays = new Map<Mapping, Play>();
    return this.#mappings(value, 1, 'plays').map((data) => {
      const key = importKeyOf(data);
      if (key === undefined) return remember(plays, data, () => this.#play(data));
      const target = parseKeyValues(asText(data.get(key)) ?? '', false).get('_raw_params') ?? '';
      return { type: 'import', path: this.path, line: data.line, data, target };
    });
  }

  steps(value: Value | undefined, line: number): Step[] {
    return this.#mappings(value, line, 'tasks').map((data) => remember(this.#steps, data, () => this.#step(data)));
  }

  roleEntries(owner: Mapping, key: string): RoleEntry[] {
    return this.#items(owner.get(key), owner.lineOf(key), 'roles').flatMap(([item, line]) => {
      const data = asMapping(item) ?? new Mapping();
      const source = asText(data.get('src'));
      const name =
        asText(item) ?? asText(data.get('role') ?? data.get('name')) ?? (source && roleNameFromSource(source));
      if (name) return { path: this.path, line, data, name };
      this.#invalid(line, 'This entry names no role.');
      return [];
    });
  }

  #play(data: Mapping): Play {
    const id = this.#id('play', data.line);
    if (!data.has('hosts')) this.#invalid(data.line, 'This play has no hosts, so Ansible refuses it.');
    const [roles, sections] = [this.roleEntries(data, 'roles'), this.#sections(data, PLAY_SECTIONS)];
    return { type: 'play', id, path: this.path, line: data.line, data, roles, sections };
  }

  #step(data: Mapping): Step {
    const { path } = this;
    const { line } = data;
    if (data.has('block') || data.has('rescue') || data.has('always')) {
      const id = this.#id('block', line);
      return { type: 'block', id, path, line, data, sections: this.#sections(data, BLOCK_SECTIONS) };
    }
    const { action, actionKeyword, refusal: ofKeys } = readAction(data);
    const refusal =
      ofKeys ?? (action && hasStrayText(data, action) ? `${action} is given text that is not key=value` : undefined);
    if (refusal) this.#invalid(line, `Ansible refuses this task: ${refusal}.`, 'invalid-task');
    return {
      type: 'task',
      id: this.#id('task', line),
      path,
      line,
      data,
      action,
      actionKeyword,
      isInclude: isInclude(action),
      refusal,
    };
  }

  #sections(data: Mapping, names: readonly string[]): Section[] {
    return names
      .filter((name) => data.has(name))
      .map((name) => ({ name, steps: this.steps(data.get(name), data.lineOf(name)) }));
  }

  #mappings(value: Value | undefined, line: number, what: string): Mapping[] {
    if (value instanceof Sequence && value.items.every((item) => item instanceof Mapping)) return value.items;
    const mappings: Mapping[] = [];
    for (const [item, itemLine] of this.#items(value, line, what)) {
      if (item instanceof Mapping) mappings.push(item);
      // Ansible passes over an empty item in a play's or file's tasks.
      else if (item !== null || what !== 'tasks')
        this.#invalid(itemLine, `Each item in a list of ${what} must be a mapping.`);
    }
    return mappings;
  }

  #items(value: Value | undefined, line: number, what: string): [Value, number][] {
    if (value instanceof Sequence) return value.items.map((item, index) => [item, value.lines[index] ?? line]);
    if (value !== undefined && value !== null) this.#invalid(line, `Ansible expects a list of ${what} here.`);
    return [];
  }

  /** Flow style and JSON can put several definitions on one line. */
  #id(type: 'play' | 'block' | 'task', line: number): string {
    const id = (this.#prefixes[type] ??= `${type}:${this.workspace.label(this.path)}:`) + line;
    const used = this.#idsUsed[type];
    const count = (used.get(line) ?? 0) + 1;
    used.set(line, count);
    return count === 1 ? id : `${id}#${count}`;
  }

  #invalid(line: number, message: string, code = 'invalid-structure'): void {
    this.workspace.diagnostics.add(this.path, problem('error', code, line, message));
  }
}
