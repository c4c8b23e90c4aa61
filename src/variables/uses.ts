import { remember } from '../base/maps.js';
import { BLOCK_SECTIONS, builtinName, PLAY_SECTIONS } from '../content/keywords.js';
import type { ContentLoader } from '../content/loader.js';
import { argumentsOf } from '../content/module-args.js';
import type { Task, Written } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import { referencesOf, type References } from '../jinja/variable-references.js';
import { asText, Mapping, Sequence, type Value } from '../yaml/values.js';
import { findDataFiles, type SearchOrigin } from './find-vars-and-templates.js';

export interface VariableRead {
  readonly name: string;
  readonly path: string;
  readonly line: number;
  /** Whether the text that reads it allows for its absence. */
  readonly guarded: boolean;
  /** The keyword that it stands under, or `template` in a file that is rendered. */
  readonly under: string;
}

/** The uses in one piece of content, and the variables that it checks for. */
export interface Uses {
  readonly uses: VariableRead[];
  readonly guards: ReadonlySet<string>;
}

const CONDITIONS = new Set(['when', 'until', 'failed_when', 'changed_when', 'break_when']);
const NO_GUARDS: ReadonlySet<string> = new Set();
const NESTED = new Set([...BLOCK_SECTIONS, ...PLAY_SECTIONS, 'roles', 'register', 'listen', 'collections']);

/** Finds where variables are read: in arguments, conditions, other variables' values and rendered templates. */
export class UseReader {
  /** Every string literal and attribute name that was met. */
  readonly words = new Set<string>();

  readonly #templates = new Map<string, Uses & { templates: string[] }>();
  readonly #references = new Map<string, References>();
  readonly #ofConditions = new Map<string, References>();

  constructor(private readonly loader: ContentLoader) {}

  ofWritten(written: Written | Task, role: string | undefined): Uses {
    const { data, path } = written;
    const found = new Collected(this, { path, role });
    const action = 'action' in written ? builtinName(written.action ?? '') : undefined;
    data.eachLocated((key, value, line) => {
      if (!NESTED.has(key)) found.add(value, line, key, CONDITIONS.has(key));
    });
    if (!('action' in written) || !/^(assert|debug|(.*\.)?(win_)?template)$/.test(action ?? '')) return found;
    const args = argumentsOf(written);
    if (action === 'assert' || action === 'debug') {
      const value = args.get(action === 'assert' ? 'that' : 'var');
      // debug prints that a variable is undefined, and does not fail.
      if (!isTemplate(value)) found.add(value, data.lineOf(written.action ?? ''), action, true, action === 'debug');
    } else {
      found.render(asText(args.get('src')) ?? '');
    }
    return found;
  }

  ofValue(value: Value | undefined, line: number, origin: SearchOrigin): Uses {
    const found = new Collected(this, origin);
    found.add(value, line, 'vars', false);
    return found;
  }

  references(text: string, bare: boolean): References {
    return remember(bare ? this.#ofConditions : this.#references, text, () => this.#noted(referencesOf(text, bare)));
  }

  /** A value's own line is known, so a name is looked for from there on. */
  lineOf(name: string, path: string, from: number, length: number): number {
    const lines = this.loader.lines(path);
    const last = Math.min(lines.count, from + 1 + Math.ceil(length / 8));
    for (let line = from; line <= last; line++) if (lines.at(line).includes(name)) return line;
    return from;
  }

  template(path: string): Uses & { templates: string[] } {
    return remember(this.#templates, path, () => {
      const text = this.loader.workspace.files.read(path).text ?? '';
      // A template may choose other delimiters, and then its braces are text.
      const { variables, guards, templates } = this.#noted(
        referencesOf(/^#jinja2:.*_start_string/.test(text) ? '' : text),
      );
      let [line, nextBreak] = [1, text.indexOf('\n')];
      const uses = variables
        .toSorted((a, b) => a.offset - b.offset)
        .map(({ name, offset, indirect }) => {
          for (; nextBreak >= 0 && nextBreak < offset; line++) nextBreak = text.indexOf('\n', nextBreak + 1);
          return { name, path, line, guarded: indirect === true || guards.has(name), under: 'template' };
        });
      return { uses, guards, templates };
    });
  }

  find(name: string, origin: SearchOrigin): readonly string[] {
    return findDataFiles(this.loader.workspace, name, 'templates', origin).paths;
  }

  #noted(references: References): References {
    for (const word of references.words) this.words.add(word);
    return references;
  }
}

/** Few uses are ever shown, so the line is looked for only then. */
class WrittenUse implements VariableRead {
  constructor(
    private readonly reader: UseReader,
    readonly name: string,
    readonly path: string,
    readonly guarded: boolean,
    readonly under: string,
    private readonly valueLine: number,
    private readonly valueLength: number,
  ) {}

  get line(): number {
    return this.reader.lineOf(this.name, this.path, this.valueLine, this.valueLength);
  }
}

class Collected implements Uses {
  readonly uses: VariableRead[] = [];
  // These are made on first use, since most content has no guard and renders no template.
  #guards: Set<string> | undefined;
  #rendered: Set<string> | undefined;

  constructor(
    private readonly reader: UseReader,
    private readonly origin: SearchOrigin,
  ) {}

  get guards(): ReadonlySet<string> {
    return this.#guards ?? NO_GUARDS;
  }

  add(value: Value | undefined, line: number, under: string, bare: boolean, lenient = false): void {
    if (value instanceof Sequence)
      value.items.forEach((item, index) => this.add(item, value.lines[index] ?? line, under, bare, lenient));
    if (value instanceof Mapping) {
      value.eachLocated((key, item, itemLine) => {
        this.add(key, itemLine, under, false);
        this.add(item, itemLine, under, under === 'loop_control' && CONDITIONS.has(key));
      });
    }
    if (typeof value !== 'string' || !(bare || isTemplate(value))) return;
    const { path } = this.origin;
    const { variables, guards, templates } = this.reader.references(value, bare);
    for (const { name, indirect } of variables) {
      const guarded = lenient || indirect === true || guards.has(name);
      this.uses.push(new WrittenUse(this.reader, name, path, guarded, under, line, value.length));
    }
    if (under === 'when' || under === 'assert') for (const name of guards) (this.#guards ??= new Set()).add(name);
    for (const name of templates) this.render(name);
  }

  render(name: string, from?: string): void {
    const beside = from === undefined ? [] : this.reader.find(name, { path: from, role: undefined });
    // A name that is only `{{ variable }}` would match every template of the role.
    const paths = /^\{\{[^}]*\}\}$/.test(name) ? [] : [...this.reader.find(name, this.origin), ...beside];
    const rendered = (this.#rendered ??= new Set());
    for (const path of paths.filter((each) => !rendered.has(each))) {
      rendered.add(path);
      const { uses, templates } = this.reader.template(path);
      for (const use of uses) this.uses.push(use);
      for (const included of templates) this.render(included, path);
    }
  }
}
