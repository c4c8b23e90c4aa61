// The cmdlets of Hyper-V, PowerCLI and the clouds that work on resources.
import { moduleFor, type Modules, type Work } from './work.js';

const VERBS =
  'New|Get|Set|Add|Remove|Start|Stop|Restart|Suspend|Resume|Save|Move|Rename|Import|Export|Checkpoint|Restore|Update|Edit|Resize|Invoke|Copy|Write|Read|Shutdown|Connect|Disconnect';
// A host's own switches and disk images are no nodes, and a cmdlet such as New-AzVMConfig only builds a local object.
const NOUNS = [
  'VM(Snapshot|Checkpoint|NetworkAdapter(Vlan)?|HardDiskDrive|DvdDrive|Memory|Processor|Firmware|Bios|Guest(File)?|Script)?',
  'VApp|HardDisk|NetworkAdapter|Datastore|VDSwitch|VDPortgroup|SCVirtualMachine',
  'Az(ureRm)?(VM|Vmss|VMRunCommand|VMExtension|Disk|Aks(Cluster)?|StorageAccount|VirtualNetwork(Gateway)?|LoadBalancer|ApplicationGateway|Firewall|ResourceGroupDeployment|Resource|Sql(Server|Database)|WebApp|FunctionApp|ContainerGroup|ContainerRegistry)',
  'EC2(Instance(Status|Attribute)?|Volume|Vpc|Subnet|NatGateway)|S3(Bucket|Object)|RDSDB(Instance|Cluster)|CFNStack|E[KC]SCluster|ECSService|LMFunction|ELB2?LoadBalancer|ASAutoScalingGroup',
  'GceInstance|GceDisk|GcsBucket',
].join('|');

/** It tells quickly that a script has no cmdlet of these. */
export const MAY_NAME_CMDLET = new RegExp(`-(${NOUNS}|VMHost)\\b`, 'i');
// Hyper-V's Get-VMHost and Set-VMHost are about the host itself, but only PowerCLI has these verbs for it.
const CMDLET = new RegExp(
  `(?:^|[\\n;|({=&])[ \\t]*(?:[\\w.-]+\\\\)?(?<tool>(?:${VERBS})-(?:${NOUNS})|(?:Add|Remove|Restart|Stop|Move)-VMHost)(?![\\w-])(?=(?<parameters>[^\\n;|]{0,1000}))`,
  'gi',
);
/** Comments and quoted text. What is open at the end runs to the end. */
const NO_CODE =
  /\{\{[^]*?(?:\}\}|$)|<#[^]*?(?:#>|$)|@(["'])\r?\n[^]*?(?:\n\1@|$)|'[^']*'?|"(?:`[^]|[^"`])*"?|(?<!\S)#.*/g;
/** Hyper-V and PowerCLI give their cmdlets the same names, and only these show which is meant. */
const IS_POWERCLI = /Connect-VIServer|VMware\.|-(VMHost|Datastore|ResourcePool|Template)\b/i;

export const POWERCLI_MODULES: Modules = [
  [/^Get-VM$/i, 'community.vmware.vmware_guest_info'],
  [/^(Start|Stop|Restart|Suspend)-VM$/i, 'vmware.vmware.vm_powerstate'],
  [/^(New|Set|Remove)-VM$/i, 'community.vmware.vmware_guest'],
  [/^Import-VApp$/i, 'community.vmware.vmware_deploy_ovf'],
];
export const CMDLET_MODULES: Modules = [
  [/^Get-Az(ureRm)?VM$/i, 'azure.azcollection.azure_rm_virtualmachine_info'],
  [/-Az(ureRm)?VM$/i, 'azure.azcollection.azure_rm_virtualmachine'],
  [/^(?!Get).*-AzAks/i, 'azure.azcollection.azure_rm_aks'],
  [/^(?!Get).*-AzStorageAccount$/i, 'azure.azcollection.azure_rm_storageaccount'],
  [/^(?!Get).*-AzVirtualNetwork$/i, 'azure.azcollection.azure_rm_virtualnetwork'],
  [/^New-AzResourceGroupDeployment$/i, 'azure.azcollection.azure_rm_deployment'],
  [/^Get-EC2Instance/i, 'amazon.aws.ec2_instance_info'],
  [/-EC2Instance/i, 'amazon.aws.ec2_instance'],
  [/^(?!Get).*-EC2Volume$/i, 'amazon.aws.ec2_vol'],
  [/^(?!Get).*-EC2Vpc$/i, 'amazon.aws.ec2_vpc_net'],
  [/^(?!Get).*-S3Bucket$/i, 'amazon.aws.s3_bucket'],
  [/-S3Object$/i, 'amazon.aws.s3_object'],
  [/^(?!Get).*-RDSDBInstance$/i, 'amazon.aws.rds_instance'],
  [/^(?!Get).*-CFNStack$/i, 'amazon.aws.cloudformation'],
];

export function workOfCmdlets(script: string): Work[] {
  if (!MAY_NAME_CMDLET.test(script)) return [];
  const code = withoutContinuations(script).replace(NO_CODE, '""');
  const modules = IS_POWERCLI.test(code) ? [...POWERCLI_MODULES, ...CMDLET_MODULES] : CMDLET_MODULES;
  return [...code.matchAll(CMDLET)]
    .filter(({ groups }) => !/ -(WhatIf(?!:)|\?)/i.test(groups?.parameters ?? ''))
    .map(({ groups: { tool = '' } = {} }) => ({ tool, module: moduleFor(modules, tool) }));
}

const withoutContinuations = (script: string): string => script.replace(/`\r?\n/g, ' ');

/** A script in the form in which a shell's reader finds the programs that it runs. */
export function asShellScript(script: string): string {
  return withoutContinuations(script)
    .replace(/<#[^]*?(?:#>|$)/g, '')
    .replace(/\$[\w:]+ *= */g, '')
    .replaceAll('\\', '/');
}

/** The script that `pwsh` or `powershell` is given among these arguments. A file of its own is not read. */
export function scriptAmong(words: readonly string[]): string {
  const start = words.findIndex((word) => /^[-/]c(om(mand)?)?$/i.test(word));
  if (start >= 0) return words.slice(start + 1).join(' ');
  if (words.some((word) => /^[-/](f|file|e|ec|enc|encodedcommand)$/i.test(word))) return '';
  const first = words.findIndex(
    (word, at) => !word.startsWith('-') && !/^-(ex\w*|ep|w\w*)$/i.test(words[at - 1] ?? ''),
  );
  return first < 0 ? '' : words.slice(first).join(' ');
}
