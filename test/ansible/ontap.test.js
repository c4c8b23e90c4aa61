import { expect, test } from 'vitest';
import { provePlatform } from '../support/platforms.js';

const run = provePlatform('ontap');

const [EAST, WEST] = ['east.example.org', 'west.example.org'];
const [FIRST, SECOND] = ['gateway.example.org:8441', 'gateway.example.org:8442'];

/** For each cluster that a job counts, the modules that gave it. */
function modulesByCluster(job) {
  const { nodes } = run.replay(run.jobs[job].artifacts);
  const short = (module) => module.replace('netapp.ontap.na_ontap_', '');
  return Object.fromEntries(nodes.map(({ name, events }) => [name, events.map(short).sort()]));
}

test('peering counts both clusters, and a volume counts its own', () => {
  expect(modulesByCluster('make')).toEqual({
    [EAST]: ['cluster_peer', 'volume'],
    [WEST]: ['cluster_peer'],
    [FIRST]: ['snapshot', 'volume'],
    [SECOND]: ['volume'],
  });
});

test('a read counts its cluster, also if the result has a msg', () => {
  expect(modulesByCluster('list')).toEqual({
    [EAST]: ['rest_cli'],
    [WEST]: ['wait_for_condition'],
    [FIRST]: ['rest_info'],
    [SECOND]: ['restit'],
  });
});

test('a refused login counts nothing', () => {
  expect(modulesByCluster('change')).toEqual({ [EAST]: ['ntp'], [FIRST]: ['volume'] });
});

test('a removal counts the cluster that answered, whether or not the volume was there', () => {
  expect(modulesByCluster('delete')).toEqual({ [WEST]: ['volume'], [FIRST]: ['snapshot'], [SECOND]: ['volume'] });
});
