// Reads a generated project without playgraph, so that a scan has no say in what it is compared on.
import { dirname, join } from 'node:path';
import { isMap, LineCounter, parseDocument } from 'yaml';
import { CHOICES } from './project.js';

/** What a way begins with if it does not come from `site.yml`, so that no run takes it. */
const ALONE = 'alone';

/**
 * Each task by its key, with its `file`, `line` and `data`, whether it `isHandler`, and its `ways`: the plays, roles
 * and tasks above it, for each way that leads there. A templated name counts with all of its choices.
 */
export function outlineOf({ files }) {
  const outline = new Outline(files);
  outline.playbook('site.yml', []);
  // A scan also starts from the content that no playbook reaches.
  for (const file of Object.keys(files)) {
    const role = /^(roles\/\w+)\/tasks\/main\.yml$/.exec(file)?.[1];
    if (role && !outline.reached.has(file)) outline.role(role, 'main.yml', [ALONE]);
  }
  for (const file of Object.keys(files).filter((each) => /\/tasks\/(other|from_.)\.yml$/.test(each)))
    if (!outline.reached.has(file)) outline.taskFile(file, [ALONE], false);
  return outline.tasks;
}

const choicesOf = (name) => (name.includes('{{') ? CHOICES.map((choice) => name.replace(/{{.*}}/, choice)) : [name]);

class Outline {
  tasks = new Map();
  reached = new Set();
  #parsed = new Map();

  constructor(files) {
    this.files = files;
  }

  playbook(file, way) {
    for (const entry of this.#read(file)) {
      const imported = entry.import_playbook;
      for (const name of imported ? choicesOf(imported) : []) {
        this.playbook(join(dirname(file), name), way);
        // One that is only possibly imported may be run by itself.
        if (name !== imported) this.playbook(join(dirname(file), name), [ALONE]);
      }
      if (imported) continue;
      const within = [...way, `play:${file}:${entry.line}`];
      this.#entries(entry.roles, within);
      for (const section of ['pre_tasks', 'tasks', 'post_tasks', 'handlers'])
        this.#steps(entry[section], file, within, section === 'handlers');
    }
  }

  role(folder, entryPoint, way) {
    const within = [...way, `role:${folder}`];
    this.#entries(this.#read(`${folder}/meta/main.yml`)?.dependencies, within);
    for (const name of choicesOf(entryPoint)) this.taskFile(`${folder}/tasks/${name}`, within, false);
    this.taskFile(`${folder}/handlers/main.yml`, within, true);
  }

  taskFile(file, way, isHandler) {
    this.reached.add(file);
    this.#steps(this.#read(file), file, way, isHandler);
  }

  #entries(entries = [], way) {
    for (const name of entries.flatMap((entry) => choicesOf(entry.role ?? entry)))
      this.role(`roles/${name}`, 'main.yml', way);
  }

  #steps(steps = [], file, way, isHandler) {
    for (const step of steps) {
      if (!step.block) this.#task(step, file, way, isHandler);
      else for (const section of ['block', 'rescue', 'always']) this.#steps(step[section], file, way, isHandler);
    }
  }

  #task(data, file, way, isHandler) {
    const key = `task:${file}:${data.line}`;
    if (!this.tasks.has(key)) this.tasks.set(key, { file, line: data.line, data, isHandler, ways: [] });
    this.tasks.get(key).ways.push(way);
    const [tasks, role] = [data.include_tasks ?? data.import_tasks, data.include_role ?? data.import_role];
    const folder = dirname(file).replace(/handlers$/, 'tasks');
    for (const name of tasks ? choicesOf(tasks.file ?? tasks) : [])
      this.taskFile(join(folder, name), [...way, key], isHandler);
    for (const name of role ? choicesOf(role.name) : [])
      this.role(`roles/${name}`, (role.tasks_from ?? 'main').replace(/(\.yml)?$/, '.yml'), [...way, key]);
  }

  /** A file's data, in which each mapping has its `line`. */
  #read(file) {
    if (file in this.files && !this.#parsed.has(file)) {
      const lineCounter = new LineCounter();
      const dataOf = (node) => {
        if (!isMap(node)) return node.items?.map(dataOf) ?? node.value;
        const entries = node.items.map(({ key, value }) => [key.value, dataOf(value)]);
        return { ...Object.fromEntries(entries), line: lineCounter.linePos(node.range[0]).line };
      };
      this.#parsed.set(file, dataOf(parseDocument(this.files[file], { lineCounter }).contents));
    }
    return this.#parsed.get(file);
  }
}
