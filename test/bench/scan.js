// Times scan against the floor on the folders given, or else on generated projects.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, program } from 'commander';
import { BIN, measure, shown } from './measure.js';
import { ODD_SHAPES, SHAPES } from './projects.js';

const FLOOR = fileURLToPath(new URL('floor.js', import.meta.url));
const node = (...args) => [process.execPath, ...args];
const playgraph = (command, source, ...more) => node(BIN, command, source, '--format', 'json', ...more);
const times = (a, b) => (a / b).toFixed(2);

const multipleOf = (unit) => (text) => {
  if (!(text > 0 && text % unit === 0)) throw new InvalidArgumentError(`Give a multiple of ${unit}.`);
  return Number(text);
};

program
  .argument('[folders...]', 'projects to scan; with none, projects are generated')
  .option('--list-tasks <playbook>', 'also time ansible-playbook --list-tasks, in each folder that has this playbook')
  .option('--collections-path <folder>', 'use only these collections')
  .option('--commands', 'also time graph, check and cover on each folder')
  .option('--lint <program>', 'instead time this ansible-lint against check, on a copy of each folder')
  .option('--tasks <n>', 'the size of the smaller generated project', multipleOf(500), 10_000)
  .option('--floor', 'on generated projects, time scan and check against the floor and not against a smaller size')
  .option('--odd', 'generate the odd shapes, each in two sizes')
  .option('--runs <n>', 'runs of each command', multipleOf(1), 5)
  .parse();
const { floor, odd, listTasks, collectionsPath, commands, lint, tasks, runs } = program.opts();
const given = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const collections = collectionsPath ? ['--isolated', '--collections-path', given(collectionsPath)] : [];

function compare(title, ours, name, theirs, options) {
  const [a, b] = measure([ours, theirs], { runs, ...options });
  print(title, a, name, b);
}

function print(title, a, name, b) {
  console.log(
    `${title}: ${shown(a)}; ${name} ${shown(b)}; ${times(a.seconds, b.seconds)} times the time, ${times(a.megabytes, b.megabytes)} times the memory`,
  );
}

function write(folder, files) {
  for (const [name, text] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function generated(root) {
  const small = write(join(root, 'small'), [
    ['site.yml', '- hosts: all\n  tasks:\n    - ping:\n    - debug: msg=hi\n'],
  ]);
  compare('One small playbook', playgraph('scan', join(small, 'site.yml')), 'node -e 0', node('-e', '0'), {
    runs: runs * 10 + 1,
  });
  (floor ? againstFloor : againstSmaller)(root);
}

function againstFloor(root) {
  for (const [shape, filesOf] of Object.entries(SHAPES)) {
    const folder = write(join(root, shape), filesOf(tasks));
    for (const [command, ...more] of [['scan'], ['check', '--only', 'all']]) {
      const title = `${[command, ...more].join(' ')}, ${shape}, ${tasks} tasks`;
      compare(title, playgraph(command, folder, ...more), 'the floor', node(FLOOR, folder));
    }
  }
}

function againstSmaller(root) {
  for (const [shape, filesOf] of Object.entries(SHAPES)) {
    const [large, base] = [tasks * 10, tasks].map((size) => write(join(root, `${shape}-${size}`), filesOf(size)));
    for (const [command, ...more] of [['scan'], ['check'], ['check', '--only', 'all']]) {
      const title = `${[command, ...more].join(' ')}, ${shape}, ${tasks * 10} tasks`;
      compare(title, playgraph(command, large, ...more), `${tasks} tasks`, playgraph(command, base, ...more));
    }
  }
}

function oddShapes(root) {
  const example = fileURLToPath(new URL('../../examples/platform', import.meta.url));
  for (const [shape, { size, filesOf, command }] of Object.entries(ODD_SHAPES)) {
    const [large, base] = [size * 10, size].map((each) => write(join(root, `${shape}-${each}`), filesOf(each)));
    for (const [name, ...more] of command
      ? [[command, '--project', example]]
      : [['scan'], ['graph'], ['check', '--only', 'all']])
      compare(
        `${name}, ${shape}, ${size * 10}`,
        playgraph(name, large, ...more),
        `${size}:`,
        playgraph(name, base, ...more),
      );
  }
}

function real(root, folder) {
  // With --into the folder stays as it is, and cover still scans a second time to verify what it wrote.
  const others = [['graph'], ['check', '--only', 'all'], ['cover', '--into', join(root, 'written')]];
  const calls = [['scan'], ...(commands ? others : [])];
  const lines = calls.map(([name, ...more]) => playgraph(name, folder, ...more, ...collections));
  const [ofFloor, ...ours] = measure([node(FLOOR, folder), ...lines], { runs });
  calls.forEach(([name], index) => print(`${name}, ${basename(folder)}`, ours[index], 'the floor', ofFloor));
  const ansible = ['ansible-playbook', '--list-tasks', listTasks];
  if (listTasks && existsSync(join(folder, listTasks)))
    compare(ansible.join(' '), ansible, 'scan', lines[0], { cwd: folder });
}

/** ansible-lint leaves its cache in the project. */
function againstLint(root, folder) {
  const cwd = join(root, basename(folder));
  cpSync(folder, cwd, { recursive: true });
  const check = playgraph('check', cwd, '--only', 'all', ...collections);
  compare('ansible-lint', [lint.includes('/') ? given(lint) : lint, '--offline', '--format', 'json'], 'check', check, {
    cwd,
    found: [2, 1],
  });
}

// Ansible and ansible-lint need the same collections as the scan.
if (collectionsPath) process.env.ANSIBLE_COLLECTIONS_PATH = given(collectionsPath);
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, medians of ${runs}`);
const root = mkdtempSync(join(tmpdir(), 'playgraph-bench-'));
try {
  for (const folder of program.args) (lint ? againstLint : real)(root, given(folder));
  if (program.args.length === 0) (odd ? oddShapes : generated)(root);
} finally {
  rmSync(root, { recursive: true });
}
