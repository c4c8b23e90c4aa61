import { spawnSync } from 'node:child_process';
import {
  cpSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import { removeAfterExit } from '../../src/base/janitor.js';
import { scan } from '../../src/index.js';
import { afterFile } from './after-file.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'bin/playgraph.js');
export const fixture = (name) => join(ROOT, 'test/fixtures', name);
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** A folder with these files, until the test file ends. `{ link }` is a symlink. */
export function folderOf(files = {}) {
  const root = newFolderOf(files);
  afterFile(() => rmSync(root, { recursive: true, force: true }));
  return root;
}

/** The same for a constant of a helper, which later test files use too. */
export async function sharedFolderOf(files) {
  const root = newFolderOf(files);
  await removeAfterExit(root);
  return root;
}

function newFolderOf(files) {
  const root = mkdtempSync(join(tmpdir(), 'playgraph-test-'));
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content.link === 'string') symlinkSync(content.link, path);
    else writeFileSync(path, content);
  }
  return root;
}

export function copyOf(source) {
  const root = folderOf();
  cpSync(source, root, { recursive: true, verbatimSymlinks: true });
  return root;
}

export const QUERY = '.vm | select(. != null) | {name: .id, canonical_facts: {id: .id}, facts: {device_type: "vpc"}}';

/** The files of an installed collection. `queries` lists the keys that get a sound query. */
export function collection(
  name,
  { modules = ['vm'], queries, version = '1.0.0', files = {}, at = 'collections' } = {},
) {
  const [namespace, short] = name.split('.');
  const all = {
    'MANIFEST.json': JSON.stringify({ collection_info: { namespace, name: short, version } }),
    ...Object.fromEntries(modules.map((module) => [`plugins/modules/${module}.py`, ''])),
    ...(queries && { 'extensions/audit/event_query.yml': queryFile(queries) }),
    ...files,
  };
  const base = join(at, 'ansible_collections', namespace, short);
  return Object.fromEntries(Object.entries(all).map(([path, text]) => [join(base, path), text]));
}

export const queryFile = (keys) => keys.map((key) => `${key}:\n  query: '${QUERY}'\n`).join('');

/** A playbook whose tasks, one a line, start on line 3. */
export const play = (...tasks) => `- hosts: all\n  tasks:\n${tasks.map((task) => `    - ${task}\n`).join('')}`;

export const scanFolder = (folder, options) => scan(folder, { isolated: true, ...options });
export const scanFiles = (files, options) => scanFolder(folderOf(files), options);
export const coverageOf = async (files, options) => (await scanFiles(files, options)).coverage;
export const byName = (tasks) => Object.fromEntries(tasks.map((task) => [task.name, task]));
export const problemsOf = ({ diagnostics }) => diagnostics.map((d) => `${d.severity} ${d.code} ${d.file}:${d.line}`);

export function run(command, args, options = {}) {
  const result = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    input: '',
    ...options,
    env: { ...process.env, ...options.env },
  });
  if (result.error) throw new Error(`${command} could not be run: ${result.error.message}`);
  return result;
}

/** Runs a command that must succeed, and gives its output. */
export function must(command, args, options) {
  const { status, stdout, stderr } = run(command, args, options);
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stdout.slice(-3000)}\n${stderr}`);
  return stdout;
}

export const playgraph = (args, options) => run(process.execPath, [BIN, ...args], options);

const validators = {};

/** What is wrong with a value by one of the shipped schemas. */
export function schemaErrors(name, value) {
  const validate = (validators[name] ??= new Ajv({ allowUnionTypes: true }).compile(
    readJson(join(ROOT, `docs/schemas/${name}.schema.json`)),
  ));
  return validate(value) ? [] : validate.errors;
}

export const readLines = (path) =>
  readFileSync(path, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The text of each file under a folder, by its path there. */
export const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => lstatSync(join(folder, name)).isFile())
      .sort()
      .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

/** A YAML value as plain data, with all its line numbers. */
export function located(value) {
  if (value instanceof Map) return { ...value, entries: [...value].map(([key, item]) => [key, located(item)]) };
  return value?.items ? { ...value, items: value.items.map(located) } : value;
}

export const COMMANDS = 'scan cover graph check vars apply replay generate index dataset batch controller'.split(' ');
