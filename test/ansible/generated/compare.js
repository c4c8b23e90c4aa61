// Holds a scan of a generated project against what Ansible did with it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scan } from '../../../src/index.js';
import { outlineOf } from './outline.js';
import { generate, NAMES, SHOWN } from './project.js';
import { record, writeProject } from './record.js';

const UNDEFINED = '-';
/** `contexts` gives no more than this many, so the one that ran may be left out. */
const MOST_CONTEXTS = 32;

const COUNTED = [
  // The tasks that ran, and those of them with too many ways for their values to be compared.
  ...['tasks', 'tasksLeftOut'],
  // The values that they saw, and those for which the scan has a winner.
  ...['values', 'stated'],
  // The includes that were taken, those with a templated name, and those of these with a certain edge.
  ...['includes', 'templated', 'certain'],
  'handlers',
  // The certain edges from tasks that ran: those that had to be taken, and those of a task that some way did not reach.
  ...['edgesHeld', 'edgesLeftOut'],
  // The names on all `variable` edges, and those whose value the run showed to pass along the edge.
  ...['variableEdges', 'variableEdgesSeen'],
];

/** The faults in the projects of some seeds, and how often a scan was sure, which keeps "unknown" from passing. */
export async function judge(seeds, core, kept) {
  const projects = seeds.map(generate);
  const counts = Object.fromEntries(COUNTED.map((name) => [name, 0]));
  const faults = [];
  for (const [index, recording] of record(projects, core, kept).entries()) {
    const found = await faultsOf(projects[index], recording, core.release, counts);
    faults.push(...new Set(found.map((fault) => `${core.release} seed ${seeds[index]}: ${fault}`)));
  }
  return { faults, counts };
}

async function faultsOf(project, { status, events, output }, release, counts) {
  if (status !== 0) return [`run: Ansible exited with ${status}: ${output.slice(-300)}`];
  const folder = mkdtempSync(join(tmpdir(), 'playgraph-generated-'));
  try {
    writeProject(folder, project);
    const { inventory, extraVars } = project;
    const options = { isolated: true, ansibleCore: release, inventories: [join(folder, inventory)], extraVars };
    const run = new Comparison(await scan(folder, options), outlineOf(project), events, counts, release === '2.14');
    return [...run.tasks(), ...run.includes(), ...run.handlers(output), ...run.variableEdges()];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Ansible keeps no trace of the files and blocks on the way. */
const wayOf = (callers) => callers.filter((key) => /^(play|role|task):/.test(key)).join(' > ');

function isPartOf(part, whole) {
  return whole.reduce((found, key) => found + Number(key === part[found]), 0) === part.length;
}

class Comparison {
  #contexts = new Map();

  constructor(result, outline, events, counts, isOld) {
    Object.assign(this, { result, graph: result.graph, outline, counts, isOld });
    this.events = isOld ? events.map((event) => this.#loosened(event)) : events;
  }

  /**
   * In 2.14 a dependency's handler names the roles that loaded it first, under the task that loaded it last. So do
   * the tasks that it includes.
   */
  #loosened(event) {
    if (!event.handler) return event;
    const { callers } = event;
    const handler = callers.findIndex((key) => this.#isHandler(key));
    const end = handler < 0 ? callers.length : handler;
    const called = callers.slice(0, end).findLastIndex((key) => !key.startsWith('role:'));
    return { ...event, callers: callers.filter((_, index) => index <= called || index >= end - 1) };
  }

  contextsOf(task) {
    if (!this.#contexts.has(task)) this.#contexts.set(task, this.graph.hasNode(task) ? this.result.contexts(task) : []);
    return this.#contexts.get(task);
  }

  edgesFrom(task, kinds) {
    if (!this.graph.hasNode(task)) return [];
    const edges = this.graph.mapOutEdges(task, (_, edge, __, target) => ({ ...edge, target }));
    return edges.filter(({ kind }) => kinds.test(kind));
  }

  /** An edge is certain if one caller makes it so. So it is held only against a run in which every caller got there. */
  edgesToHold(task, events, edges) {
    const ways = this.outline.get(task).ways.map((way) => way.join(' > '));
    const ran = new Set(events.map(({ callers }) => wayOf(callers)));
    // The events of a role that is listed twice don't tell which of the two got there.
    const ranEveryWay = new Set(ways).size === ways.length && ways.every((way) => ran.has(way));
    const certain = edges.filter(({ possible }) => !possible);
    this.counts[ranEveryWay ? 'edgesHeld' : 'edgesLeftOut'] += certain.length;
    return ranEveryWay ? certain : [];
  }

  *tasks() {
    for (const { task, callers, status, host, values, handler } of this.events) {
      if (status !== 'ok' && status !== 'failed') continue;
      this.counts.tasks++;
      if (this.outline.get(task).ways.length > MOST_CONTEXTS) {
        this.counts.tasksLeftOut++;
        continue;
      }
      const contexts = this.contextsOf(task);
      const way = wayOf(callers);
      // A role that is listed twice has two contexts with the same callers.
      const exact = contexts.filter((context) => wayOf(context.callers) === way);
      // The handler of an imported role does not know the includes further out.
      const same = handler ? contexts.filter((context) => isPartOf(callers, context.callers)) : exact;
      if (same.length === 0) yield `task: ${task} ran under ${way}, and the graph has no such way`;
      if (same.length === 0) continue;
      for (const [index, seen] of values.entries()) {
        const name = SHOWN[index];
        const said = same.map(({ variables }) => variables[name] ?? { winner: null, candidates: [] });
        if (seen !== UNDEFINED) this.counts.values++;
        if (seen !== UNDEFINED && said.every(({ winner }) => winner)) this.counts.stated++;
        if (said.some((each) => allows(each, seen))) continue;
        const ours = said.map(({ winner, candidates }) => (winner ? valueOf(winner) : `[${candidates.map(valueOf)}]`));
        yield `value: ${name} is ${seen} for ${host} at ${task} under ${way}, not ${ours.join(' or ')}`;
      }
    }
  }

  *includes() {
    const included = this.events.filter(({ status }) => status === 'included');
    for (const task of new Set(included.map((event) => event.task))) {
      const own = included.filter((event) => event.task === task);
      const taken = new Set(own.map(({ target }) => target));
      const edges = this.edgesFrom(task, /^include_/);
      for (const target of taken) {
        const edge = edges.find((each) => each.target === target);
        this.counts.includes++;
        if (!edge) yield `edge: ${task} included ${target}, and has no edge to it`;
        if (!target.includes('choice')) continue;
        this.counts.templated++;
        if (edge && !edge.possible) this.counts.certain++;
      }
      for (const { target } of this.edgesToHold(task, own, edges))
        if (!taken.has(target)) yield `edge: ${task} has a certain edge to ${target}, which it never took`;
    }
    for (const task of new Set(
      this.events.flatMap(({ callers }) => callers.filter((key) => key.startsWith('task:'))),
    )) {
      // The handlers of an imported role can run although the play never got to the import.
      const under = this.events
        .filter(({ callers, handler }) => !handler && callers.at(-2) === task)
        .map((event) => ({ file: event.task.split(':')[1], callers: event.callers.slice(0, -2) }));
      if (!/{{/.test((this.outline.get(task).data.include_role ?? this.outline.get(task).data.import_role)?.tasks_from))
        continue;
      for (const { target } of this.edgesToHold(task, under, this.edgesFrom(task, /^tasks_from$/)))
        if (!under.some(({ file }) => target === `taskfile:${file}`))
          yield `edge: ${task} has a certain edge to ${target}, which it never took`;
    }
  }

  *handlers(output) {
    const notified = this.events.filter(({ status }) => status === 'notified');
    const changed = this.events.filter((event) => event.changed);
    // 2.14 may run a handler without a word to the callback that it was notified.
    const unannounced = this.isOld ? this.events.filter(({ status }) => status === 'ok') : [];
    const woken = new Set([...notified, ...unannounced].map(({ task }) => task));
    for (const { task, callers } of notified.filter((event) => !event.callers.some((key) => this.#isHandler(key)))) {
      this.counts.handlers++;
      const notifiers = changed.filter((event) => event.callers[0] === callers[0]);
      if (!notifiers.some((event) => this.edgesFrom(event.task, /^notify$/).some(({ target }) => target === task)))
        yield `notify: the handler ${task} ran in ${callers[0]}, and no task that changed there has an edge to it`;
    }
    for (const task of new Set(changed.map((event) => event.task))) {
      const own = changed.filter((event) => event.task === task);
      // By default such a run fails. So where one handler alone could answer, its edge is certain.
      const { notify } = this.outline.get(task).data;
      if (notify === undefined || output.includes(`handler '${notify}'`)) continue;
      for (const { target } of this.edgesToHold(task, own, this.edgesFrom(task, /^notify$/)))
        if (!woken.has(target)) yield `notify: ${task} has a certain edge to ${target}, which never ran`;
    }
  }

  /** Each value is written once, so one that a task saw tells which task has set it. */
  *variableEdges() {
    const [setters, registrars, seen] = [new Map(), new Map(), new Set()];
    for (const { task, host, values = [], facts = {} } of this.events.filter((event) => event.host)) {
      for (const [index, name] of NAMES.entries()) {
        const setter = values[index] === 'registered' ? registrars.get(`${host} ${name}`) : setters.get(values[index]);
        if (!setter || seen.has(`${setter} ${task} ${name}`)) continue;
        seen.add(`${setter} ${task} ${name}`);
        const edges = this.edgesFrom(setter, /^variable$/);
        if (!edges.some(({ target, variables }) => target === task && variables.includes(name)))
          yield `variable: ${task} saw the ${name} that ${setter} had set, and has no edge from it`;
      }
      for (const name of NAMES.filter((each) => each in facts)) setters.set(facts[name], task);
      registrars.set(`${host} ${this.outline.get(task).data.register}`, task);
    }
    this.counts.variableEdgesSeen += seen.size;
    this.graph.forEachEdge((_, { kind, variables }) => {
      if (kind === 'variable') this.counts.variableEdges += variables.filter((name) => NAMES.includes(name)).length;
    });
  }

  #isHandler(key) {
    return this.outline.get(key)?.isHandler === true;
  }
}

const valueOf = ({ kind, value }) => (kind === 'register' ? 'registered' : value);

function allows({ winner, candidates }, seen) {
  if (winner) return valueOf(winner) === seen;
  return seen === UNDEFINED || candidates.some((each) => valueOf(each) === seen);
}
