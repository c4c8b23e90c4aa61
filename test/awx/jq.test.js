import { expect, test, vi } from 'vitest';
import { runShared } from '../../src/awx/jq/run-shared.js';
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
