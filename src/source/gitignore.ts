// Makes sure that `git add` takes some files. git itself says what it ignores, since that depends on included configs,
// linked worktrees and more. It is asked about a copy of the `.gitignore` files, so that a dry run can try exceptions too.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { bytesAt, isLink } from '../base/file-changes.js';
import { unique } from '../base/maps.js';
import { isWithin, posixRelative, upwards } from '../base/paths.js';
import { Scratch } from '../base/scratch-folders.js';
import { plumbing, repositoryOf } from './git-plumbing.js';

export interface Exceptions {
  /** By path, each `.gitignore` that needs an exception, with its new bytes. */
  readonly edited: ReadonlyMap<string, Buffer>;
  /** The files that git ignores even then, as under an ignored folder above the project. Undefined if git can't tell. */
  readonly stillIgnored: readonly string[] | undefined;
}

/** The exceptions with which git takes these files of a project, which need not exist yet. All else stays ignored. */
export async function exceptionsFor(home: string, files: readonly string[]): Promise<Exceptions> {
  using scratch = new Scratch();
  const rules = new IgnoreRules(home, files, await scratch.folder());
  const ignored = rules.ignoredAmong(files);
  const isInProject = (step: string): boolean => step !== home && isWithin(home, step);
  if (ignored?.length && !rules.ignores(home))
    for (const step of unique(ignored.flatMap((file) => [...upwards(file)].filter(isInProject).reverse())))
      rules.reveal(step, !files.includes(step));
  return { edited: rules.edited, stillIgnored: ignored?.length ? rules.ignoredAmong(ignored) : ignored };
}

export async function isIgnored(home: string, file: string): Promise<boolean> {
  using scratch = new Scratch();
  return new IgnoreRules(home, [file], await scratch.folder()).ignoredAmong([file])?.length === 1;
}

/** The ignore rules on the way to some files, copied to a scratch folder. */
class IgnoreRules {
  readonly edited = new Map<string, Buffer>();
  readonly #top: string;
  readonly #options: string[] = [];
  /** Whether the project is in a repository that git refuses to open, such as another user's. */
  readonly #isRefused: boolean;

  constructor(
    private readonly home: string,
    files: readonly string[],
    private readonly copy: string,
  ) {
    const top = repositoryOf(home);
    this.#top = top ?? home;
    this.#isRefused = !top && [...upwards(home)].some((folder) => existsSync(join(folder, '.git', 'HEAD')));
    for (const folder of unique(files.flatMap((file) => [...upwards(dirname(file), this.#top)]))) {
      mkdirSync(this.#copyOf(folder), { recursive: true });
      writeFileSync(join(this.#copyOf(folder), '.gitignore'), this.#rulesIn(folder));
    }
    if (!top) {
      // The user's own rules will apply once the project is a repository.
      plumbing(copy, ['init', '--quiet', '--template=']);
      return;
    }
    const ask = (...args: string[]): string | undefined => plumbing(top, args)?.replace(/\n$/, '');
    const excludes = ask('config', '--path', 'core.excludesFile');
    if (excludes) this.#options.push('-c', `core.excludesFile=${resolve(top, excludes)}`);
    this.#options.push(`--git-dir=${ask('rev-parse', '--absolute-git-dir')}`, `--work-tree=${copy}`);
  }

  /** No rule applies to a file that git tracks already. */
  ignoredAmong(files: readonly string[]): string[] | undefined {
    const sources = this.#ruleFilesOf(files);
    const ignored = files.filter((_, index) => sources?.[index] !== undefined);
    if (ignored.length === 0) return this.#isRefused ? undefined : sources && [];
    const names = ignored.map((file) => posixRelative(this.#top, file));
    const tracked = plumbing(this.#top, ['--literal-pathspecs', 'ls-files', '-z', '--', ...names])?.split('\0');
    return ignored.filter((file) => !tracked?.includes(posixRelative(this.#top, file)));
  }

  ignores(path: string): boolean {
    return path !== this.#top && this.#ruleFilesOf([path])?.[0] !== undefined;
  }

  /** Adds an exception for one entry, once the folders above it are taken. */
  reveal(path: string, isFolder: boolean): void {
    const source = this.#ruleFilesOf([path])?.[0];
    if (source === undefined) return;
    // A deeper file overrules a higher one, so the exception goes where the rule is, or as near as the project allows.
    const holder = [...upwards(dirname(path), this.home)].find((each) => join(each, '.gitignore') === source);
    const folder = holder ?? this.home;
    const pattern = `/${posixRelative(folder, path).replace(/[\\*?[]| $/g, '\\$&')}`;
    this.#append(folder, isFolder ? [`!${pattern}/`, `${pattern}/*`] : [`!${pattern}`]);
    // The exceptions in an ignored folder's own file had no effect, and must not gain one.
    if (isFolder && /^!/m.test(this.#rulesIn(path).toString())) this.#append(path, ['/*']);
  }

  /** For each path, the file whose rule ignores it, if one does. */
  #ruleFilesOf(paths: readonly string[]): (string | undefined)[] | undefined {
    const args = [...this.#options, 'check-ignore', '--no-index', '--verbose', '--non-matching', '--stdin', '-z'];
    const names = paths.map((path) => `./${posixRelative(this.#top, path)}\0`);
    const fields = plumbing(this.copy, args, names.join(''))?.split('\0');
    if (!fields) return undefined;
    return paths.map((_, index) => {
      const [source = '', , pattern = ''] = fields.slice(index * 4);
      return pattern === '' || pattern.startsWith('!') ? undefined : resolve(this.#top, source);
    });
  }

  #append(folder: string, rules: readonly string[]): void {
    const file = join(folder, '.gitignore');
    if (isLink(file)) return;
    const before = this.#rulesIn(folder);
    const comment = this.edited.has(file) ? [] : ['# AWX must get the queries that playgraph cover wrote.'];
    const lines = [...(/[^\n]$/.test(before.toString()) ? [''] : []), ...comment, ...rules, ''];
    const after = Buffer.concat([before, Buffer.from(lines.join(before.includes('\r\n') ? '\r\n' : '\n'))]);
    this.edited.set(file, after);
    writeFileSync(join(this.#copyOf(folder), '.gitignore'), after);
  }

  /** git does not read a `.gitignore` that is a link. */
  #rulesIn(folder: string): Buffer {
    const file = join(folder, '.gitignore');
    return this.edited.get(file) ?? (isLink(file) ? undefined : bytesAt(file)) ?? Buffer.alloc(0);
  }

  #copyOf(path: string): string {
    return join(this.copy, relative(this.#top, path));
  }
}
