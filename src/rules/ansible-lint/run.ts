import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { posixRelative } from '../../base/paths.js';
import { redact } from '../../base/redact.js';
import type { Scratch } from '../../base/scratch-folders.js';
import { gitEnvironment } from '../../source/git-environment.js';
import type { Finding } from '../types.js';

export interface LintSettings {
  readonly configFile: string | undefined;
  readonly profile: string | undefined;
  /** `all`, `none`, or rule ids and tags with commas between. */
  readonly fix: string;
}

/** One run gives its findings, or why it gave none. */
export type LintRun = { readonly findings: readonly Finding[] } | { readonly failure: string };

/** An entry of ansible-lint's JSON output. */
interface Issue {
  readonly check_name: string;
  readonly description?: string;
  readonly severity?: string;
  readonly level?: string;
  readonly location: {
    readonly path: string;
    readonly lines?: { readonly begin: number | { readonly line: number } };
    readonly positions?: { readonly begin: { readonly line: number } };
  };
}

export const LINT_CONFIGS = [
  '.ansible-lint',
  '.ansible-lint.yml',
  '.ansible-lint.yaml',
  '.config/ansible-lint.yml',
  '.config/ansible-lint.yaml',
];

/** Gives a function that runs the installed ansible-lint on a folder, or undefined if there is none. */
export async function openLinter(
  root: string,
  lint: LintSettings,
  scratch: Scratch,
): Promise<((fixes: boolean) => Promise<LintRun>) | undefined> {
  const work = await scratch.folder();
  const env = {
    ...gitEnvironment(),
    // It lists files with git, and must not take a repository above the copy for the copy's own.
    GIT_CEILING_DIRECTORIES: dirname(root),
    XDG_CACHE_HOME: work,
    PYTHONDONTWRITEBYTECODE: '1',
    ANSIBLE_LINT_NODEPS: '1',
    GITHUB_ACTIONS: '',
    NO_COLOR: '1',
  };
  const run = (args: readonly string[]): Promise<{ code: unknown; stdout: string; stderr: string }> =>
    scratch.waitFor(
      (signal) =>
        new Promise((done) => {
          const settings = { cwd: root, env, signal, maxBuffer: 2 ** 29 };
          execFile('ansible-lint', args, settings, (error, stdout, stderr) =>
            done({ code: error ? error.code : 0, stdout, stderr }),
          ).stdin?.end();
        }),
    );
  const help = await run(['--help']);
  if (help.code === 'ENOENT') return undefined;
  const fixFlag = /^\s+--fix\b/m.test(help.stdout) ? '--fix' : '--write';

  // Without a config of its own it would take one from a folder above the copy.
  writeFileSync(join(work, 'empty.yml'), '{}');
  const config =
    lint.configFile ?? LINT_CONFIGS.map((name) => join(root, name)).find(existsSync) ?? join(work, 'empty.yml');
  const common = ['--offline', '--nocolor', '-q', '-f', 'json', '--project-dir', root, '-c', resolve(config)];
  const profile = lint.profile === undefined ? [] : [`--profile=${lint.profile}`];
  const ignored = ignoredIn(root);

  return async (fixes) => {
    // In older releases even `none` reformats the files.
    const fix = fixes ? [`${fixFlag}=${lint.fix}`] : [];
    const { code, stdout, stderr } = await run([...common, ...profile, ...fix]);
    const issues = issuesIn(stdout) ?? (code === 0 ? [] : undefined);
    if (!issues) {
      const lines = stripVTControlCharacters(stderr || stdout).split('\n');
      const said =
        lines.findLast((line) => /^\S*(Error|Exception)\b|^(CRITICAL|Invalid)/.test(line)) ?? lines.findLast(Boolean);
      const cause = redact(said ?? `it ended with ${String(code)}`).replaceAll(`${root}/`, '');
      return { failure: cause.replace(/\.?$/, '') };
    }
    const findings = issues.map((issue) => findingOf(issue, root));
    const passes = (each: Finding): boolean => code === 0 || ignored.has(`${each.file} ${each.rule}`);
    return { findings: findings.map((each) => (passes(each) ? { ...each, severity: 'warning' } : each)) };
  };
}

function issuesIn(stdout: string): Issue[] | undefined {
  try {
    return JSON.parse(/^\[(\{.*\})?\]$/ms.exec(stdout)?.[0] ?? '') as Issue[];
  } catch {
    return undefined;
  }
}

/** The JSON does not mark what the ignore file excuses. */
function ignoredIn(root: string): Set<string> {
  const path = ['.ansible-lint-ignore', '.config/ansible-lint-ignore.txt']
    .map((name) => join(root, name))
    .find(existsSync);
  const lines = path ? readFileSync(path, 'utf8').split('\n') : [];
  return new Set(lines.map((line) => line.trim().split(/\s+/, 2).join(' ')));
}

/** The details are left out: they quote the task, with its arguments. */
function findingOf({ check_name: rule, description, level, severity, location }: Issue, root: string): Finding {
  const begin = location.positions?.begin ?? location.lines?.begin ?? 1;
  const file = posixRelative(root, resolve(root, location.path));
  const isError = level === undefined ? severity !== 'minor' && severity !== 'info' : level === 'error';
  return {
    rule,
    severity: isError ? 'error' : 'warning',
    file,
    line: typeof begin === 'number' ? begin : begin.line,
    subject: file,
    message: redact(description?.split('\n')[0] || rule).replaceAll(`${root}/`, ''),
  };
}
