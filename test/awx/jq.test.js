import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect, test, vi } from 'vitest';
import { keepWorker, takeKeptWorker } from '../../src/awx/jq/kept-worker.js';
import { runShared } from '../../src/awx/jq/run-shared.js';
import { must, ROOT } from '../support/index.js';
import { withJq } from '../support/using.js';

test('the calls that wait behind an endless one get their own answers', async () => {
  const outcomes = await withJq((jq) =>
    Promise.all([
      jq.run('. + 1', ['1']),
      jq.run('def f: f; f', ['2']),
      jq.run('. * 2', ['3', '4']),
      jq.compile('.a |'),
    ]),
  );
  expect(outcomes).toMatchObject([
    [{ outputs: [2] }],
    [{ endless: true }],
    [{ outputs: [6] }, { outputs: [8] }],
    { message: expect.stringContaining('syntax error') },
  ]);
});

test('those who share a call get their own outcomes, and no input is run twice', () =>
  withJq(async (jq) => {
    const run = vi.spyOn(jq, 'run');
    const [first, second, other] = await Promise.all([
      runShared(jq, '. + 1', ['1', '"a"']),
      runShared(jq, '. + 1', ['2', '1']),
      runShared(jq, '. + 2', ['1']),
    ]);
    expect(first).toEqual([{ outputs: [2] }, { error: expect.stringContaining('cannot be added') }]);
    expect(second).toEqual([{ outputs: [3] }, { outputs: [2] }]);
    expect(other).toEqual([{ outputs: [3] }]);
    expect(await runShared(jq, '. + 1', ['2', '5'])).toEqual([{ outputs: [3] }, { outputs: [6] }]);
    expect(run.mock.calls.map(([, inputs]) => inputs)).toEqual([['1', '"a"', '2'], ['1'], ['5']]);
  }));

test('a program ends as soon as its work with jq does, and not before', () => {
  const script = `
    import { Jq } from ${JSON.stringify(pathToFileURL(join(ROOT, 'dist/awx/jq/run.js')))};
    for (const input of ['1', '2']) {
      const jq = new Jq();
      console.log(JSON.stringify(await jq.run('. + 1', [input])));
      await jq[Symbol.asyncDispose]();
    }
    console.log(process.getActiveResourcesInfo().filter((name) => /Timeout|MessagePort|Worker/.test(name)));`;
  expect(must(process.execPath, ['--input-type=module', '-e', script])).toBe(
    '[{"outputs":[2]}]\n[{"outputs":[3]}]\n[]\n',
  );
});

test('later work takes over the worker of earlier work', async () => {
  await withJq((jq) => jq.compile('.'));
  const worker = takeKeptWorker();
  keepWorker(worker);
  const sent = vi.spyOn(worker, 'postMessage');
  expect(await withJq((jq) => jq.run('. + 1', ['1']))).toEqual([{ outputs: [2] }]);
  expect(sent).toHaveBeenCalledOnce();
  sent.mockRestore();
});

test('a program is not blamed for the crash of a worker that earlier work has worn out', async () => {
  const worn = `const { parentPort } = require('node:worker_threads');
    parentPort.on('message', () => parentPort.postMessage({ crashed: true }));`;
  keepWorker(new Worker(worn, { eval: true }));
  const outcomes = await withJq((jq) => Promise.all([jq.run('. + 1', ['1']), jq.compile('.a')]));
  expect(outcomes).toEqual([[{ outputs: [2] }], undefined]);
});
