// community.general's and Dell's modules against several BMCs, of which one refuses the login.
import { expect, test } from 'vitest';
import { provePlatform } from '../support/platforms.js';

const run = provePlatform('redfish');

/** The modules that gave each node of a job. */
function modulesByNode(job) {
  const { nodes } = run.replay(run.jobs[job].artifacts);
  return Object.fromEntries(nodes.map(({ name, events }) => [name, events.map((fqcn) => fqcn.split('.')[2]).sort()]));
}

test('both collections count a BMC that they change, and a login counts nothing', () => {
  expect(modulesByNode('make')).toEqual({
    'idrac1.bmc.test': ['idrac_redfish_command', 'idrac_redfish_config', 'redfish_command', 'redfish_config'],
    'idrac2.bmc.test': ['idrac_attributes', 'redfish_event_subscription'],
    'ilo1.bmc.test': ['ilo_redfish_config', 'redfish_command'],
    'xcc1.bmc.test': ['xcc_redfish_command'],
    'lab.bmc.test:8001': ['redfish_command'],
    'lab.bmc.test:8002': ['redfish_powerstate'],
  });
});

test('reading counts only the BMCs that answered, however their addresses are written', () => {
  expect(modulesByNode('list')).toEqual({
    'idrac1.bmc.test': ['idrac_firmware_info', 'redfish_info'],
    'idrac2.bmc.test': ['idrac_redfish_info'],
    'ilo1.bmc.test': ['ilo_redfish_info'],
    'xcc1.bmc.test': ['redfish_info', 'xcc_redfish_command'],
    'lab.bmc.test:8001': ['idrac_user_info', 'redfish_info'],
  });
});

test('a success that changes nothing counts too', () => {
  const changed = run.jobs.change.results.filter(({ res }) => res.changed).map(({ task }) => task);
  expect(changed).toEqual(['Power on in check mode']);
  expect(modulesByNode('change')).toEqual({
    'idrac1.bmc.test': ['idrac_attributes', 'idrac_redfish_config'],
    'idrac2.bmc.test': ['redfish_powerstate'],
    'ilo1.bmc.test': ['redfish_command'],
    'xcc1.bmc.test': ['redfish_config'],
    'lab.bmc.test:8002': ['redfish_powerstate'],
  });
});

test('a removal counts the BMC that it was done on', () => {
  expect(modulesByNode('delete')).toEqual({
    'idrac1.bmc.test': ['redfish_command'],
    'idrac2.bmc.test': ['redfish_event_subscription'],
    'lab.bmc.test:8001': ['redfish_event_subscription'],
  });
});
