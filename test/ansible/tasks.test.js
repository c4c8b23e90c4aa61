// Each task's status, held against the nodes in that task's own events of a real run.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { Jq } from '../../src/awx/jq/run.js';
import { cover, scan } from '../../src/index.js';
import { PACKAGE, runJob } from '../support/ansible.js';
import { startKubernetes, startMoto } from '../support/emulators.js';
import { copyOf, fixture } from '../support/index.js';
import { count } from '../support/shipped.js';

const INSTALLED = { isolated: true, collectionsPaths: [PACKAGE.collections] };
const jq = new Jq();
afterAll(() => jq[Symbol.asyncDispose]());

/** The query that AWX would run: `cover`'s, else the collection's own. */
function queryFor(project, action) {
  const [namespace, name] = action.split('.');
  const folders = [
    join(project, 'collections/ansible_collections/playgraph/project_resource_reporting'),
    join(PACKAGE.collections, namespace, name),
  ];
  const files = folders.map((folder) => join(folder, 'extensions/audit/event_query.yml')).filter(existsSync);
  return files.map((file) => parse(readFileSync(file, 'utf8'))[action]).find(Boolean)?.query;
}

describe.each([
  ['aws', startMoto, ['covered', 'result-unnamed', 'no-invocation', 'no-node']],
  ['kubernetes', startKubernetes, ['covered', 'result-unnamed', 'no-node']],
  ['libvirt', () => undefined, ['covered', 'result-unnamed', 'no-invocation', 'no-node']],
])('on %s', (platform, start, outcomes) => {
  let results;
  beforeAll(async () => {
    const server = await start();
    try {
      vi.stubEnv('ANSIBLE_INJECT_INVOCATION', 'true');
      vi.stubEnv('ANSIBLE_PIPELINING', 'true');
      ({ results } = runJob(fixture(`tasks/${platform}`), PACKAGE));
    } finally {
      server?.stop();
      vi.unstubAllEnvs();
    }
  }, 900_000);

  // The setting only adds `invocation` to each result, so one run serves for both.
  test.each([false, true])('a task gives a node just if it is covered (inject_invocation: %s)', async (injects) => {
    const project = copyOf(fixture(`tasks/${platform}`));
    writeFileSync(join(project, 'ansible.cfg'), `[defaults]\ninject_invocation = ${injects}\n`);
    const { afterCover } = (await scan(project, INSTALLED)).coverage;
    await cover(project, INSTALLED);
    const { tasks, summary } = (await scan(project, INSTALLED)).coverage;
    expect(summary).toEqual(afterCover.summary);

    const wrong = [];
    for (const { file, line, module, reportedAs, status, reason, unknownArgument } of tasks) {
      const own = results.filter(({ task_path: path }) => path.endsWith(`/${file}:${line}`));
      if (module.startsWith('ansible.builtin.')) continue;
      const given = own.map(({ res }) => (injects ? res : { ...res, invocation: undefined }));
      const query = queryFor(project, reportedAs);
      const gives = Boolean(query) && (await count(jq, query, given)).names.length > 0;
      const isTold = own.length > 0 && status !== 'unknown' && !unknownArgument;
      if (!isTold || gives !== (status === 'covered'))
        wrong.push({ file, line, module, status, reason, unknownArgument, gives });
    }
    expect(wrong).toEqual([]);
    const expected = outcomes.filter((each) => !injects || each !== 'no-invocation');
    expect(tasks.map(({ status, reason }) => reason ?? status)).toEqual(expect.arrayContaining(expected));
  });
});
