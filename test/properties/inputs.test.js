// Whole commands on mutated input. Each gives a result that fits its schema, or a refusal.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { compare, readBaseline } from '../../src/coverage/baseline.js';
import { buildIndex, check, replay, scan, variables } from '../../src/index.js';
import { changeLists } from '../../src/report/baseline-text.js';
import { collection, filesIn, fixture, folderOf, play, schemaErrors } from '../support/index.js';
import { fileOf, tarOf, zipOf } from '../support/sources.js';
import { holds, mutatedBytes, mutatedData, mutatedText, settled } from './support.js';

const PROJECT = fixture('every-kind');
const files = filesIn(PROJECT);
const isolated = { isolated: true };
const json = (data) => mutatedData(data).map((value) => JSON.stringify(value));
const yaml = (text) => json(parse(text, { logLevel: 'silent' }));

function expectSound(schema, outcome) {
  if (outcome.refusal) expect(outcome.refusal).toMatch(/^.+$/);
  else expect(schemaErrors(schema, JSON.parse(JSON.stringify(outcome)))).toEqual([]);
}

async function expectSoundProject(root, options) {
  const scanned = await settled(scan(root, options));
  expectSound('coverage', scanned.coverage ?? scanned);
  if (scanned.refusal) return;
  expectSound('graph', scanned.graph.export());
  expectSound('variables', await variables(root, options));
  const report = await settled(check(root, { ...options, only: ['all'] }));
  expectSound('findings', report);
  expect(report.findings?.filter(({ message }) => message.startsWith('The rule failed')) ?? []).toEqual([]);
}

function mutatedFile([path, text]) {
  const docs = [...text.matchAll(/(?<== r?('''|"""))[^]*?(?=\1)/g)].map(([part]) =>
    yaml(part).map((other) => text.replace(part, other)),
  );
  const content = fc.oneof(mutatedText([text]), ...docs, ...(path.endsWith('.yml') ? [yaml(text), yaml(text)] : []));
  return { arbitrary: fc.tuple(fc.constant(path), content), weight: text.length };
}

test('a project with mutated files', () =>
  holds(
    15,
    fc.array(fc.noBias(fc.oneof(...Object.entries(files).map(mutatedFile))), { minLength: 4, maxLength: 8 }),
    async (changed) => {
      const root = folderOf({ ...files, ...Object.fromEntries(changed) });
      await expectSoundProject(root, isolated);
      expectSound('index', await settled(buildIndex(root, isolated)));
    },
  ));

test('a mutated index', async () => {
  const root = folderOf({ 'site.yml': play('acme.cloud.vm: {title: a, state: gone, disks: [{size: 1}]}') });
  await holds(20, json(await buildIndex(PROJECT, isolated)), (text) =>
    expectSoundProject(root, { index: fileOf('index.json', text) }),
  );
});

test('a mutated baseline', async () => {
  const [{ coverage: before }, { coverage: now }] = await Promise.all([
    scan(PROJECT, isolated),
    scan({ text: '- acme.cloud.vm:' }, isolated),
  ]);
  const short = {
    ...before,
    tasks: before.tasks.filter(({ status }) => status !== 'exempt'),
    diagnostics: [],
    playbooks: [],
  };
  await holds(200, json(short), async (text) => {
    const outcome = await settled(
      (async () => changeLists(compare(readBaseline(fileOf('old.json', text)), now), true))(),
    );
    expect(outcome.refusal?.includes('old.json') ?? Array.isArray(outcome)).toBe(true);
  });
});

test('mutated events', () => {
  const res = { vm: { id: 'a' }, results: [{ vm: { id: 'b' } }] };
  const event = {
    event: 'runner_on_item_ok',
    job: 1,
    id: 1,
    event_data: { task: 'T', task_action: 'vm', resolved_action: 'acme.cloud.vm', res },
  };
  return holds(8, fc.array(json({ count: 1, results: [event] }), { minLength: 20, maxLength: 20 }), async (pages) => {
    expectSound(
      'nodes',
      await settled(replay(fileOf('events.jsonl', pages.join('\n')), { ...isolated, project: PROJECT })),
    );
  });
});

const SMALL = Object.entries({ 'site.yml': play('acme.a.vm:'), ...collection('acme.a') });

test('a mutated archive', () =>
  holds(60, fc.oneof(...[tarOf(SMALL), gzipSync(tarOf(SMALL)), zipOf(SMALL)].map(mutatedBytes)), async (bytes) => {
    const outcome = await settled(scan(fileOf('source.tar', bytes), isolated));
    expectSound('coverage', outcome.coverage ?? outcome);
  }));

test('a mutated image', () => {
  const at = 'usr/share/ansible/collections';
  const base = tarOf(Object.entries(collection('acme.a', { at })));
  const path = fc
    .array(
      fc.constantFrom('acme', 'a', 'plugins', 'modules', 'vm.py', '..', '.wh.a', '.wh..', '.wh..wh..opq', '__proto__'),
      { maxLength: 3 },
    )
    .map((parts) => [at, 'ansible_collections', ...parts].join('/'));
  const link = fc.record({
    type: fc.constantFrom('SymbolicLink', 'Link'),
    linkpath: fc.oneof(path, fc.constantFrom('.', '..', '/', 'a')),
  });
  const entry = fc.tuple(path, fc.oneof(fc.constantFrom('', { type: 'Directory' }, { type: 'FIFO' }), link));
  const either = (sound, mutated) =>
    fc.oneof({ arbitrary: fc.constant(sound), weight: 3 }, { arbitrary: mutated, weight: 1 });
  const document = (data) => either(JSON.stringify(data), json(data));
  const parts = fc.record({
    'manifest.json': document([{ Config: 'config.json', Layers: ['base.tar', 'top.tar'] }]),
    'config.json': document({ config: { Env: ['HOME=/root', 'PATH=/usr/bin'] } }),
    'base.tar': either(base, mutatedBytes(base)),
    'top.tar': fc.array(entry, { maxLength: 6 }).map(tarOf),
  });
  const playbook = join(folderOf({ 'site.yml': play('acme.a.vm:') }), 'site.yml');
  return holds(60, parts, async (image) => {
    const outcome = await settled(
      scan(playbook, { collectionsPaths: [fileOf('image.tar', tarOf(Object.entries(image)))] }),
    );
    expectSound('coverage', outcome.coverage ?? outcome);
  });
});
