import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { apply, check, replay } from '../../src/index.js';
import { PACKAGED, runJob } from '../support/ansible.js';
import { blocksOf } from '../support/docs.js';
import { BIN, copyOf, fixture, folderOf, playgraph, readJson, ROOT, scanFolder } from '../support/index.js';
import { fileOf } from '../support/sources.js';

test('replay of a real run of the estate gives its nodes, from exactly the covered tasks', async () => {
  const options = { project: fixture('estate'), isolated: true, ansibleCore: '2.14' };
  const { artifacts, output, events } = runJob(fixture('estate'));
  const report = await replay(artifacts, options);
  expect(report.nodes).toEqual(readJson(fixture('estate.expected.json'))['nodesOfARunOnCore2.14']);
  expect((await replay(fileOf('output', output), options)).nodes).toEqual(report.nodes);

  const { tasks } = (await scanFolder(fixture('estate'), options)).coverage;
  const gaveNode = [];
  for (const { name } of tasks) {
    const own = events.filter(({ event_data }) => event_data?.task === name).map((each) => JSON.stringify(each));
    if (own.length > 0 && (await replay(fileOf('events', own.join('\n')), options)).nodes.length > 0)
      gaveNode.push(name);
  }
  expect(gaveNode).toEqual(tasks.filter(({ status }) => status === 'covered').map(({ name }) => name));
  const lost = tasks.filter(({ reason }) => reason).map(({ name, reason }) => `${name}: ${reason}`);
  expect(
    report.losses
      .filter(({ severity }) => severity !== 'info')
      .map(({ task, reason }) => `${task}: ${reason}`)
      .sort(),
  ).toEqual(lost.sort());
  expect(
    (await apply('acme.cloud.vm', events.find(({ event_data }) => event_data?.res?.vm).event_data.res, options)).nodes,
  ).toHaveLength(1);
});

test.each(['amazon/aws', 'azure/azcollection', 'community/vmware', 'google/cloud'])(
  "drafts for Debian's %s pass check",
  async (name) => {
    const folder = folderOf();
    expect(playgraph(['generate', join(PACKAGED, name), '--external', '-o', folder]).status).toBe(0);
    const { summary, findings } = await check(folder, { isolated: true, collectionsPaths: [PACKAGED] });
    expect(summary.queries).toBeGreaterThan(15);
    const doubts = findings.filter(({ severity, details }) => severity === 'error' || details?.proven === false);
    // A draft may read a field that the code sets and the docs leave out.
    expect(doubts.filter(({ rule, severity }) => severity === 'error' || rule !== 'query-no-output')).toEqual([]);
    expect(doubts.length).toBeLessThan(summary.queries / 20);
  },
);

test("the manual's integration test passes under Ansible", () => {
  const project = copyOf(join(ROOT, 'examples/platform'));
  const environment = { PATH: `${folderOf({ playgraph: { link: BIN } })}:${process.env.PATH}` };
  const tasks = parse(blocksOf('queries', 'yaml').at(-1));
  const play = { hosts: 'localhost', gather_facts: false, vars: { collection_root: project }, environment, tasks };
  writeFileSync(join(project, 'site.yml'), JSON.stringify([play]));
  expect(JSON.parse(runJob(project).results.at(-1).res.stdout).nodes).toHaveLength(1);
});
