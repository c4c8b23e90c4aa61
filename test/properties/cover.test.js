// A project lives for years. Whatever happens to it between runs of cover, no node is lost or renamed, and no user's text.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  addFiles,
  coverIn,
  edit,
  eventsOf,
  gitIn,
  namesStored,
  QUERIES,
  queryFileOf,
  returning,
  WRITTEN,
} from '../support/cover.js';
import { collection, filesIn, folderOf, play } from '../support/index.js';
import { holds } from './support.js';

const record = (name) => `{name: ${name}, canonical_facts: {theirs: .id}, facts: {device_type: "virtual_machine"}}`;
const ofCloud = (key, isDocumented = true) => ({
  code: isDocumented ? returning(key, `Manage a cloud ${key}`) : '',
  resultOf: (id) => ({ changed: true, [key]: { id, name: 'same' } }),
  own: `.${key} | objects | select(.id) | ${record(`"${key}/\\(.id)"`)}`,
  kind: key,
});
const INSTANCES = {
  code: '',
  resultOf: (id) => ({ changed: true, instances: [{ instance_id: id }] }),
  own: `.instances[]? | {id: .instance_id} | ${record('"vm/\\(.id)"')}`,
  kind: 'instance',
};

/** Two modules with drafts for one resource, two with shipped queries, one alone, and one that needs events. */
const MODULES = {
  'acme.cloud.server': ofCloud('server'),
  'acme.cloud.server_info': ofCloud('server'),
  'acme.cloud.volume': ofCloud('volume'),
  'acme.cloud.subnet': ofCloud('subnet', false),
  'amazon.aws.ec2_instance': INSTANCES,
  'amazon.aws.ec2_instance_info': INSTANCES,
};

/** Each module touches one resource of its own, and one that all modules of its kind touch. */
const idsOf = (module) => [`own${Object.keys(MODULES).indexOf(module)}.`, `any${MODULES[module].kind}.`];
const jobOf = (modules) =>
  eventsOf(...modules.flatMap((module) => idsOf(module).map((id) => [module, MODULES[module].resultOf(id)])));

/** Each gives a file of the written collection, and its text with a user's note in it. */
const EDITS = [
  (note) => ['README.md', (text) => `${text}${note}\n`],
  (note) => ['galaxy.yml', (text) => `${text}${note}: yes\n`],
  (note) => [QUERIES, (text) => text.replace(/^a.*:$/m, `# ${note}\n$&`)],
  (note) => [QUERIES, (text) => text.replace(/^ {2}query:/m, `  ${note}: yes\n$&`)],
  (note) => [QUERIES, (text) => text.replace('infra_bucket:', `${note}: "yes", $&`)],
  (note) => [QUERIES, (text) => `${text}\nacme.mine.${note}:\n  query: >-\n    .host | objects | ${record('.id')}\n`],
];

/** Ways in which a run fails to see tasks. */
const BLIND = [{ rolesPaths: [] }, { exclude: ['acme*', 'amazon*'] }, { collectionsPaths: [] }];

class World {
  project = folderOf({ 'site.yml': play('ping: {}') });
  site = folderOf();
  git = gitIn(this.project);
  used = new Set();
  published = new Set();
  notes = [];
  /** The names that a job has stored so far. */
  counted = new Set();

  constructor() {
    this.git('init', '-qb', 'main');
    this.upgrade();
  }

  upgrade(module) {
    if (module) this.published.add(module);
    for (const name of ['acme.cloud', 'amazon.aws']) {
      const own = Object.entries(MODULES).filter(([fqcn]) => fqcn.startsWith(name));
      const queries = own.filter(([fqcn]) => this.published.has(fqcn)).map(([fqcn, each]) => [fqcn, each.own]);
      const files = Object.fromEntries(
        own.map(([fqcn, { code }]) => [`plugins/modules/${fqcn.split('.')[2]}.py`, code]),
      );
      if (queries.length > 0) files[QUERIES] = queryFileOf(Object.fromEntries(queries));
      addFiles(this.site, collection(name, { at: '.', version: `12.${queries.length}.0`, modules: [], files }));
    }
  }

  use(module, isInRole) {
    this.used.add(module);
    const [role, task] = [module.replaceAll('.', '_'), `${module}: {name: a}`];
    addFiles(this.site, { [`roles/${role}/tasks/main.yml`]: `- ${task}\n` });
    addFiles(this.project, {
      [`${role}${isInRole ? '_role' : ''}.yml`]: isInRole ? `- {hosts: all, roles: [${role}]}\n` : play(task),
    });
  }

  edit(kind) {
    const note = `note${this.notes.length}x`;
    const [file, change] = EDITS[kind](note);
    const path = join(this.project, WRITTEN, file);
    if (!existsSync(path)) return;
    edit(path, change);
    this.notes.push(note);
  }

  async run({ withEvents, blind }) {
    const events = withEvents ? [join(folderOf({ job: jobOf([...this.used]) }), 'job')] : [];
    const options = { collectionsPaths: [this.site], rolesPaths: [join(this.site, 'roles')], events };
    return coverIn(this.project, { ...options, ...BLIND[blind] });
  }

  async cover(how) {
    await this.run(how);
    const names = await namesStored(this.project, jobOf([...this.used]), { collectionsPaths: [this.site] });
    expect(names).toEqual(expect.arrayContaining([...this.counted]));
    const home = join(this.project, WRITTEN);
    const text = Object.values(existsSync(home) ? filesIn(home) : {}).join();
    expect(this.notes.filter((note) => !text.includes(note))).toEqual([]);
    expect(text).not.toMatch(/^[<=>]{7}/m);
    if (how.blind !== null) return;
    // Once cover has seen every task, no resource has two names.
    expect(new Set(names.map((name) => /(own|any)\w+\./.exec(name)[0])).size).toBe(names.length);
    for (const name of names) this.counted.add(name);
  }

  async merge(...sides) {
    const commit = () => ['add -A', 'commit -qm Work'].forEach((command) => this.git(...command.split(' ')));
    commit();
    const start = this.git('rev-parse', 'HEAD').stdout.trim();
    for (const [index, [module, kind]] of sides.entries()) {
      this.git('checkout', '-qB', `side${index}`, start);
      this.use(module, false);
      this.edit(kind);
      await this.run({ blind: null });
      commit();
    }
    this.git('merge', 'side0');
    await this.cover({ blind: null });
    commit();
  }
}

const any = (...values) => fc.noBias(fc.constantFrom(...values));
const [module, kind] = [any(...Object.keys(MODULES)), any(...EDITS.keys())];
const how = fc.record({ withEvents: fc.boolean(), blind: any(null, null, null, ...BLIND.keys()) });
const change = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('use'), module, fc.boolean()) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('upgrade'), module) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('edit'), kind) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('merge'), fc.tuple(module, kind), fc.tuple(module, kind)) },
);
const round = fc.tuple(fc.array(change, { minLength: 2, maxLength: 3 }), how);

test("no run of cover loses a node, renames one or drops a user's text", async () => {
  await holds(8, module, fc.array(round, { minLength: 3, maxLength: 5 }), async (first, rounds) => {
    const world = new World();
    world.use(first, true);
    await world.cover({ blind: null });
    for (const [changes, way] of rounds) {
      for (const [name, ...args] of changes) await world[name](...args);
      await world.cover(way);
    }
  });
});
