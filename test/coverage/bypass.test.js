import { expect, test } from 'vitest';
import { shippedNeed } from '../../dist/catalog/modules/need/table.js';
import { APIS, TOOLS } from '../../dist/coverage/bypass/tools.js';
import { coverageOf, folderOf, play, playgraph } from '../support/index.js';

const K8S = 'kubernetes.core.k8s';

test.each([
  [{ shell: 'aws --region {{ r | default("a b") }} ec2 run-instances' }, 'aws', 'amazon.aws.ec2_instance'],
  [{ shell: 'oc get -o yaml cm x | sed s/a/b/ | oc apply -f -' }, 'oc', K8S],
  [{ command: '{{ bin_dir }}/kubectl -n x delete pod y' }, 'kubectl', K8S],
  [{ command: '{{ kubectl }} get nodes' }, 'kubectl', `${K8S}_info`],
  [{ command: { argv: ['terraform', 'apply'] } }, 'terraform', 'community.general.terraform'],
  [{ shell: { cmd: 'cd x && A=1 sudo -E az vm create' } }, 'az', 'azure.azcollection.azure_rm_virtualmachine'],
  [{ shell: 'echo "$(govc vm.info x)"' }, 'govc', 'community.vmware.vmware_guest_info'],
  [{ command: 'bash -c "gcloud run deploy"' }, 'gcloud', null],
  [{ command: '{{ item }}', loop: ['ls', 'helm install a b --version 1'] }, 'helm', 'kubernetes.core.helm'],
  [{ uri: { url: 'https://{{ vc }}/api/vcenter/vm', method: 'POST' } }, 'uri', 'vmware.vmware_rest.vcenter_vm'],
  [{ uri: 'url=https://{{ host }}/api/v1/projects/{{ p }}/instances' }, 'uri', null],
  [{ shell: 'curl -k https://bmc/redfish/v1/Systems' }, 'curl', 'community.general.redfish_info'],
  [{ shell: 'oc login -u x; aws --version; terraform init; which az' }],
  [{ shell: 'echo "run oc apply" # aws ec2 run-instances' }],
  [{ shell: 'cat > x <<EOF\noc apply -f y\nEOF\nls' }],
  [{ command: 'kubectl create secret x --dry-run=client' }],
  [{ uri: { url: 'https://example.com/downloads/servers.txt' } }],
  [{ shell: { cmd: `oc apply "${'{{ a }} '.repeat(500)}` } }, 'oc', K8S],
  [{ debug: { msg: 'oc apply' } }],
])('%j', async (task, tool, instead) => {
  const { tasks, summary } = await coverageOf({ 'site.yml': play(JSON.stringify(task)) });
  expect([tasks[0].status, tasks[0].bypass]).toEqual(['exempt', tool && { tool, instead }]);
  expect(summary.bypassing).toBe(tool ? 1 : 0);
});

test('each module that is advised exists, and works on resources', () => {
  const advised = [...[...TOOLS.values()].flatMap(({ modules }) => modules), ...APIS].flatMap((row) => row.slice(1));
  expect(advised.filter((fqcn) => shippedNeed(fqcn)?.kind !== 'resource')).toEqual([]);
});

test.each(['text', 'json', 'markdown', 'csv', 'html'])('%s names the module to use, and not the command', (format) => {
  const folder = folderOf({ 'site.yml': play('shell: oc apply --token hunter2') });
  const { stdout } = playgraph(['scan', folder, '--isolated', '--format', format]);
  expect(stdout).toContain(K8S);
  expect(stdout).not.toContain('hunter2');
});
