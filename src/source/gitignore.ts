import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import ignore from 'ignore';
import { isWithin, posixRelative, upwards } from '../base/paths.js';
import { gitEnvironment } from './git-clone.js';

/** What `git add` would pass over in a project, and the exceptions that keep it from doing so. */
export class GitIgnores {
  /** By path, each `.gitignore` that got an exception. The texts are Latin-1, which keeps every byte. */
  readonly edited = new Map<string, string>();
  readonly #top: string;
  /** The rules that no file of the project holds. */
  readonly #outer: string;

  constructor(
    private readonly home: string,
    isIsolated: boolean,
  ) {
    this.#top = [...upwards(home)].find((folder) => existsSync(join(folder, '.git'))) ?? home;
    this.#outer = [...(isIsolated ? [] : [userExcludes()]), join(this.#top, '.git', 'info', 'exclude')]
      .map(textAt)
      .join('\n');
  }

  /** Whether the project is a folder within a repository, and not its root. */
  get isNested(): boolean {
    return this.#top !== this.home;
  }

  hides(path: string): boolean {
    return this.#stepsTo(path).some((step) => this.#hider(step, step !== path));
  }

  /** Adds exceptions for a file. All else that was hidden stays so. */
  reveal(path: string): void {
    for (const step of this.#stepsTo(path).filter((each) => each !== this.home && isWithin(this.home, each))) {
      const isFolder = step !== path;
      const hider = this.#hider(step, isFolder);
      if (hider === undefined) continue;
      // A deeper file overrules a higher one, so the exception goes where the rule is, or as near as the project allows.
      const folder = isWithin(this.home, hider) ? hider : this.home;
      const pattern = `/${posixRelative(folder, step)}`;
      this.#append(folder, isFolder ? [`!${pattern}/`, `${pattern}/*`] : [`!${pattern}`]);
      // The exceptions in a hidden folder's own file had no effect, and must not gain one.
      if (isFolder && /^!/m.test(this.#rulesIn(step))) this.#append(step, ['/*']);
    }
  }

  #append(folder: string, rules: readonly string[]): void {
    const [file, text] = [join(folder, '.gitignore'), this.#rulesIn(folder)];
    const comment = this.edited.has(file) ? [] : ['# AWX must get the queries that playgraph cover wrote.'];
    const newline = text.includes('\r\n') ? '\r\n' : '\n';
    this.edited.set(file, text + [...(/[^\n]$/.test(text) ? [''] : []), ...comment, ...rules, ''].join(newline));
  }

  #stepsTo(path: string): string[] {
    return [...upwards(path, this.#top)].slice(0, -1).reverse();
  }

  #rulesIn(folder: string): string {
    const file = join(folder, '.gitignore');
    return this.edited.get(file) ?? textAt(file);
  }

  /** The folder whose rules hide one entry, whatever hides those above it. */
  #hider(path: string, isFolder: boolean): string | undefined {
    const sources = [...upwards(dirname(path), this.#top)].map((folder) => [folder, this.#rulesIn(folder)] as const);
    for (const [folder, rules] of [...sources, [this.#top, this.#outer] as const]) {
      // The library would answer for a folder above the entry, if that is hidden.
      const parents = [...upwards(dirname(path), folder)]
        .slice(0, -1)
        .map((each) => `!/${posixRelative(folder, each).replace(/[\\*?[]/g, '\\$&')}/`);
      const { ignored, unignored } = ignore({ ignorecase: false })
        .add(Buffer.from(rules, 'latin1').toString())
        .add(parents)
        .test(posixRelative(folder, path) + (isFolder ? '/' : ''));
      if (ignored) return folder;
      if (unignored) return undefined;
    }
    return undefined;
  }
}

function textAt(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

function userExcludes(): string {
  try {
    const args = ['config', '--global', '--path', 'core.excludesFile'];
    return execFileSync('git', args, { cwd: homedir(), env: gitEnvironment(), encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch {
    return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'ignore');
  }
}
