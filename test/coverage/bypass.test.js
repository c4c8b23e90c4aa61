import { expect, test } from 'vitest';
import { builtInNeed } from '../../src/catalog/built-in/read.js';
import { bypassFor } from '../../src/coverage/bypass/advice.js';
import { APIS } from '../../src/coverage/bypass/apis.js';
import { KUBECTL_MODULES } from '../../src/coverage/bypass/kubectl.js';
import { CMDLET_MODULES, POWERCLI_MODULES } from '../../src/coverage/bypass/powershell.js';
import { TOOLS } from '../../src/coverage/bypass/tools.js';
import { shippedFile, shippedNoNode, shippedUnnamed } from '../../src/queries/shipped/read-shipped.js';
import { coverageOf, folderOf, play, playgraph } from '../support/index.js';

const K8S = 'kubernetes.core.k8s';
const [PROXMOX, COMPOSE] = ['community.proxmox.proxmox', 'community.docker.docker_compose_v2'];
const put = (url, method = 'PUT') => ({ uri: { url, method } });
const manifest = (kind) => `apiVersion: v1\nkind: ${kind}\nspec:\n  to:\n    kind: Deployment\n`;
const bypassOf = async (task) => (await coverageOf({ 'site.yml': play(JSON.stringify(task)) })).tasks[0].bypass;

test.each([
  [{ shell: 'aws --region {{ r | default("a b") }} ec2 run-instances' }, 'aws', 'amazon.aws.ec2_instance'],
  [{ shell: 'oc get -o yaml deploy x | sed s/a/b/ | oc apply -f -' }, 'oc', K8S],
  [{ command: '{{ bin_dir }}/kubectl -n x delete pod y' }, 'kubectl', K8S],
  [{ command: '{{ kubectl }} get nodes' }, 'kubectl', `${K8S}_info`],
  [{ command: { argv: ['virsh', 'start', 'a'] } }, 'virsh', 'community.libvirt.virt'],
  [{ shell: { cmd: 'cd x && A=1 sudo -E az vm create' } }, 'az', 'azure.azcollection.azure_rm_virtualmachine'],
  [{ shell: 'echo "$(govc vm.info x)"' }, 'govc', 'community.vmware.vmware_guest_info'],
  [{ command: 'bash -c "gcloud run deploy"' }, 'gcloud', null],
  [{ command: '{{ item }}', loop: ['ls', 'virsh start a'] }, 'virsh', 'community.libvirt.virt'],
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

  [{ command: 'qm clone 9000 101 --name web' }, 'qm', `${PROXMOX}_kvm`],
  [{ command: 'sudo -u root /usr/sbin/qm status {{ id }}' }, 'qm', `${PROXMOX}_vm_info`],
  [{ command: 'pct create 200 local:vztmpl/debian.tar.zst' }, 'pct', PROXMOX],
  [{ shell: 'ssh -i key root@pve "pct exec 200 -- df -h"' }, 'pct', null],
  [{ command: 'pvesh create /nodes/{{ node }}/qemu --vmid 101' }, 'pvesh', `${PROXMOX}_kvm`],
  [{ command: 'qmrestore a.vma 101' }, 'qmrestore', null],
  [{ shell: 'pvesh get /version; pvesh create /access/users; pveam update; pvesm status; qm help; echo 5 pct' }],
  [{ command: 'docker compose -f a.yml --profile b up -d' }, 'docker', COMPOSE],
  [{ command: 'docker-compose --compatibility restart' }, 'docker-compose', COMPOSE],
  [{ command: '{{ docker_compose_cmd }} up -d' }, 'docker-compose', COMPOSE],
  [{ command: 'podman compose up' }, 'podman', null],
  [{ command: 'podman kube play a.yml' }, 'podman', 'containers.podman.podman_play'],
  [{ command: 'docker run -h web nginx' }, 'docker', 'community.docker.docker_container'],
  [{ shell: 'docker compose pull; docker compose config; docker-compose build; docker compose --dry-run up' }],
  [{ command: 'VBoxManage startvm a' }, 'vboxmanage', null],

  [{ win_shell: 'New-VM -Name web -MemoryStartupBytes 1GB' }, 'New-VM', null],
  [{ win_shell: 'if (Get-VM web) { Remove-VM web }' }, 'Remove-VM', null],
  [{ win_shell: 'Get-VM web | Stop-VM -Force' }, 'Stop-VM', null],
  [{ win_shell: 'if (-not (Test-Path C:\\a\\)) {\n  $vm = Hyper-V\\new-vm `\n web }' }, 'new-vm', null],
  [
    { 'ansible.windows.win_powershell': { script: 'Connect-VIServer vc\nNew-VM a' } },
    'New-VM',
    'community.vmware.vmware_guest',
  ],
  [{ command: 'pwsh -NoProfile -c "New-AzVM -Name a"' }, 'New-AzVM', 'azure.azcollection.azure_rm_virtualmachine'],
  [
    { command: { argv: ['pwsh', '-Command', 'New-EC2Instance -ImageId a'] } },
    'New-EC2Instance',
    'amazon.aws.ec2_instance',
  ],
  [{ win_command: 'powershell.exe -ExecutionPolicy Bypass Start-VM a' }, 'Start-VM', null],
  [{ win_command: 'powershell.exe -', args: { stdin: 'Start-VM a' } }, 'Start-VM', null],
  [{ shell: 'Remove-VM a', args: { executable: '/usr/bin/pwsh' } }, 'Remove-VM', null],
  [{ win_shell: '$out = az vm start -n a' }, 'az', 'azure.azcollection.azure_rm_virtualmachine'],
  [{ win_shell: 'Invoke-RestMethod -Uri "https://$m/policy/api/v1/infra" -Method Patch' }, 'Invoke-RestMethod', null],
  [{ win_shell: '# New-VM a\nWrite-Host "then; New-VM"\n<#\nNew-VM\n#>\nGet-Help New-VM\nNew-VM a -WhatIf' }],
  [{ win_shell: 'New-VMSwitch a; New-VHD b; Set-VMHost -x; New-AzVMConfig; Connect-AzAccount; Get-AzVMSize' }],
  [{ shell: 'echo New-VM' }],

  [put('https://{{ manager }}/policy/api/v1/infra/tier-0s/edge', 'PATCH'), 'uri', null],
  [put('https://{{ Nested_NSXT.Manager.FQDN }}/api/v1/global-configs/a'), 'uri', null],
  [put('https://{{ lb }}/api/virtualservice', 'post'), 'uri', null],
  [put("{{ base ~ '/mgmt/tm/ltm/pool/' ~ name }}", '{{ method }}'), 'uri', null],
  [{ win_uri: { url: 'https://a/api2/json/nodes/b/lxc', method: 'POST' } }, 'uri', PROXMOX],
  [{ shell: 'curl -skX DELETE "https://a/policy/api/v1/infra/segments/b"' }, 'curl', null],
  [{ shell: 'curl -d @a.json https://a/restconf/data/b' }, 'curl', null],
  [{ shell: 'curl --request GET https://a/policy/api/v1/infra/segments' }],
  [{ shell: 'curl -d "text=https://a/policy/api/v1/infra" https://chat/api/v1/chat.postMessage' }],
  [put('https://{{ nsx }}/policy/api/v1/infra/segments', 'GET')],
  [put('https://{{ vcenter }}/rest/com/vmware/cis/session', 'POST')],
  [put('https://{{ pve }}:8006/api2/json/access/ticket', 'POST')],
  [put('https://{{ bigip }}/mgmt/shared/authn/login', 'POST')],
  [put('https://{{ ansible_host }}:443/mgmt/tm/ltm/pool', 'POST')],
  [put('{{ vcenter_alerts_webhook }}', 'POST')],
  [put('https://hooks.slack.com/services/{{ nsx_channel }}', 'POST')],
  [put('https://{{ gitea }}/api/v1/repos/nsx/migrate', 'POST')],
  [put('https://{{ scanner }}/v1/clusters', 'GET')],
  [put('https://dns/api/v1/servers/localhost/zones', 'POST')],
  [put('https://k8s/apis/apps/v1/namespaces/a/deployments', 'POST'), 'uri', K8S],
  [put('https://k8s/api/v1/namespaces/a/secrets', 'POST')],

  [{ shell: 'oc get secret a -o json; kubectl create namespace b; oc -n pods delete --wait route/c svc/d' }],
  [{ shell: 'oc new-project a; oc expose svc b; oc start-build c; oc logs bc/c; oc get --raw /healthz' }],
  [{ shell: 'kubectl get nodes.config.openshift.io; kubectl wait --for condition=established crd/{{ a }}' }],
  [{ shell: 'oc get -o yaml cm x | sed s/a/b/ | oc apply -f -' }],
  [{ shell: 'kubectl create secret generic a --dry-run=client -o yaml |\n  kubectl apply -f -' }],
  [{ shell: `cat <<EOF | oc apply -f -\n${manifest('Route')}EOF` }],
  [{ command: { cmd: 'oc apply -f -', stdin: manifest('Route') } }],
  [{ shell: `echo '{"kind": "Secret"}' | oc create -f -` }],
  [{ shell: `oc apply -f - <<EOF\n${manifest('Route')}---\n${manifest('Pod')}EOF` }, 'oc', K8S],
  [{ shell: `oc apply -f - <<EOF\n${manifest('{{ kind }}')}EOF` }, 'oc', K8S],
  [{ shell: `oc apply -f - <<EOF\n${manifest('List')}EOF` }, 'oc', K8S],
  [{ shell: `oc apply -f - <<EOF\n${manifest('Route')}EOF\ncat a | oc apply -f -` }, 'oc', K8S],
  [{ command: 'oc apply -f secret.yml' }, 'oc', K8S],
  [{ command: 'oc delete {{ kind }} a' }, 'oc', K8S],
  [{ command: 'oc delete svc/a deploy/b' }, 'oc', K8S],
  [{ command: '{{ lab_openshift_cli }} get -A cm,deployments.apps' }, 'oc', `${K8S}_info`],
  [{ command: 'k3s kubectl {{ arguments }}' }, 'kubectl', null],
  [{ shell: 'aws ec2 describe-images; az group create -n a' }],
])('%j', async (task, tool, instead) => {
  const { tasks, summary } = await coverageOf({ 'site.yml': play(JSON.stringify(task)) });
  expect([tasks[0].status, tasks[0].bypass]).toEqual(['exempt', tool && { tool, instead }]);
  expect(summary.bypassing).toBe(tool ? 1 : 0);
});

const NAMED = [
  ...[...TOOLS.values()].flatMap(({ modules }) => modules),
  ...KUBECTL_MODULES,
  ...POWERCLI_MODULES,
  ...CMDLET_MODULES,
  ...APIS,
].flatMap((row) => row.slice(1));

test('each module that is named exists, and works on resources', () => {
  expect(NAMED.filter((fqcn) => builtInNeed(fqcn)?.kind !== 'resource')).toEqual([]);
});

test('each module that is advised can be counted, as far as the shipped data knows', () => {
  const advised = NAMED.flatMap((module) => bypassFor({ tool: 'any', module })?.instead ?? []);
  expect(advised.length).toBeGreaterThan(60);
  expect(advised.filter((fqcn) => shippedUnnamed(fqcn) ?? shippedNoNode(fqcn))).toEqual([]);
});

test.each([
  ['helm upgrade --install shop charts/shop --version 1', 'helm', 'kubernetes.core.helm'],
  ['kubectl exec web -- touch /run/reload', 'kubectl', `${K8S}_exec`],
  ['terraform apply', 'terraform', 'community.general.terraform'],
  ['oc adm drain a', 'oc', `${K8S}_drain`],
  ['openstack server reboot a', 'openstack', 'openstack.cloud.server_action'],
])('%s gets no advice, since its module names no node', async (command, tool, module) => {
  const uncountable = { module, because: shippedUnnamed(module) };
  expect(await bypassOf({ command })).toEqual({ tool, instead: null, uncountable });
  const folder = folderOf({ 'site.yml': play(`command: ${command}`) });
  const { stdout } = playgraph(['scan', folder, '--isolated', '--verbose']);
  expect(stdout).toContain(`${module} would give no node either`);
  expect(stdout).not.toContain(`use ${module}`);
});

test('each kind that the shipped query counts is a bypass on the command line', async () => {
  const kinds = Array.from(shippedFile('kubernetes.core').defs.kinds.matchAll(/\/(\w+)":/g), ([, kind]) => kind);
  const { summary } = await coverageOf({ 'site.yml': play(...kinds.map((kind) => `command: oc get ${kind}`)) });
  expect([summary.bypassing, kinds.length > 10]).toEqual([kinds.length, true]);
});

test('long and unclosed text takes no long time', async () => {
  const texts = ['{{ ', '<<a ', '"', '<# ', ' ', '| oc apply -f - ', '| sed a ', 'ssh a ', '/{{a}}', '/api'].map(
    (piece) => piece.repeat(20_000),
  );
  const tasks = texts.flatMap((text) => [
    { shell: { cmd: `oc ${text}` } },
    { win_shell: { cmd: `Get-VM ${text}` } },
    put(`https://a/api${text}`),
  ]);
  const start = performance.now();
  await coverageOf({ 'site.yml': play(...tasks.map((task) => JSON.stringify(task))) });
  expect(performance.now() - start).toBeLessThan(15_000);
});

test.each(['text', 'json', 'markdown', 'csv', 'html'])('%s names the module to use, and not the command', (format) => {
  const folder = folderOf({ 'site.yml': play('shell: oc apply --token hunter2') });
  const { stdout } = playgraph(['scan', folder, '--isolated', '--format', format]);
  expect(stdout).toContain(K8S);
  expect(stdout).not.toContain('hunter2');
});

test('a removal is not advised to a module whose result would name nothing', async () => {
  expect(await bypassOf({ command: 'docker rm -f web' })).toMatchObject({
    instead: null,
    uncountable: { module: 'community.docker.docker_container' },
  });
  expect((await bypassOf({ command: 'docker run --rm web' })).instead).toBe('community.docker.docker_container');
});
