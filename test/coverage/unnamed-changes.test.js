// A shipped query gives no node for some changes, such as removals, and `replay` must not pass over those in silence.
import { expect, test } from 'vitest';
import { replay } from '../../src/index.js';
import { shippedQuery } from '../../src/queries/shipped/shipped-query.js';
import { collection, folderOf } from '../support/index.js';
import { fileOf } from '../support/sources.js';

const CONFIG_MAP = { apiVersion: 'v1', kind: 'ConfigMap', metadata: { name: 'a', namespace: 'b', uid: 'c' } };

test.each([
  ['amazon.aws.ec2_security_group', '10.0.0', { changed: true, group_id: null }, ['info result-unnamed']],
  ['amazon.aws.ec2_security_group', '10.0.0', { changed: false, group_id: null }, []],
  ['amazon.aws.s3_bucket', '10.0.0', { changed: true }, ['info no-invocation']],
  ['kubernetes.core.k8s', '6.0.0', { changed: true, method: 'create', result: CONFIG_MAP }, []],
])('%s %s with the result %j has the losses %j', async (fqcn, version, res, expected) => {
  const [, name, module] = /^(\w+\.\w+)\.(\w+)$/.exec(fqcn);
  const queries = JSON.stringify({ [fqcn]: { query: shippedQuery(fqcn, version).program() } });
  const project = folderOf(
    collection(name, { modules: [module], version, files: { 'extensions/audit/event_query.yml': queries } }),
  );
  const event = { event: 'runner_on_ok', event_data: { task: 'it', resolved_action: fqcn, res } };
  const { nodes, losses } = await replay(fileOf('events', JSON.stringify(event)), { project, isolated: true });
  expect([nodes, losses.map(({ severity, reason }) => `${severity} ${reason}`)]).toEqual([[], expected]);
});
