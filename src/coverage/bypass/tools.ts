// The command lines that manage resources, with the modules that do the same. The first pattern that fits wins.
import { MACHINE_TOOLS } from './machine-tools.js';
import type { Tool } from './work.js';

export const NO_RESOURCE =
  /^(log(in|out)|version|completion|config(ure)?|auth|plugins?|extension|components|account|whoami|iam|target|init|verify)\b/;

const TERRAFORM: Tool = {
  only: /^(run-all )?(apply|destroy|import|refresh)\b/,
  modules: [[/apply|destroy/, 'community.general.terraform']],
};
const WITHOUT_MODULES: Tool = { modules: [] };

export const TOOLS: ReadonlyMap<string, Tool> = new Map<string, Tool>([
  [
    'aws',
    {
      idle: /^(sts|sso|organizations|secretsmanager|kms|acm|service-quotas|cloudtrail|ssm \S+-parameters?|ec2 \S+-(key-pairs?|regions|availability-zones)|route53 \S+-record-sets|\S+ validate-template|ecr get-login|eks update-kubeconfig)\b/,
      modules: [
        [/^ec2 (describe-instance|wait instance)/, 'amazon.aws.ec2_instance_info'],
        [/^ec2 (run|start|stop|reboot|terminate)-instances/, 'amazon.aws.ec2_instance'],
        [/^ec2 describe-volumes/, 'amazon.aws.ec2_vol_info'],
        [/^ec2 (create|delete|attach|detach|modify)-volume/, 'amazon.aws.ec2_vol'],
        [/^ec2 describe-vpcs/, 'amazon.aws.ec2_vpc_net_info'],
        [/^ec2 (create|delete)-vpc( |$)/, 'amazon.aws.ec2_vpc_net'],
        [/^ec2 describe-images/, 'amazon.aws.ec2_ami_info'],
        [/^ec2 (create|delete)-tags/, 'amazon.aws.ec2_tag'],
        [/^s3 (mb|rb)|^s3api (create|delete)-bucket( |$)/, 'amazon.aws.s3_bucket'],
        [/^s3 (cp|rm)|^s3api \w+-object/, 'amazon.aws.s3_object'],
        [/^s3 sync/, 'community.aws.s3_sync'],
        [/^cloudformation describe-stack/, 'amazon.aws.cloudformation_info'],
        [/^cloudformation (deploy|(create|update|delete)-stack( |$))/, 'amazon.aws.cloudformation'],
        [/^rds (create|delete|modify|start|stop)-db-instance/, 'amazon.aws.rds_instance'],
        [/^eks (create|delete)-cluster/, 'community.aws.eks_cluster'],
        [/^lambda (create|delete|update)-function/, 'amazon.aws.lambda'],
      ],
    },
  ],
  [
    'az',
    {
      idle: /^(ad|role|cloud|provider|feature|bicep|upgrade|policy|keyvault (secret|key|certificate)|network dns record-set|vm (image|list-sizes|list-skus|list-usage)|aks (get-credentials|install-cli)|acr login)\b/,
      modules: [
        [/^vm (list|show|get-instance-view)/, 'azure.azcollection.azure_rm_virtualmachine_info'],
        [/^vm (create|delete|start|stop|restart|deallocate|update)/, 'azure.azcollection.azure_rm_virtualmachine'],
        [/^group create/, 'azure.azcollection.azure_rm_resourcegroup'],
        [/^aks (create|delete|scale|update)/, 'azure.azcollection.azure_rm_aks'],
        [/^aro (create|delete)/, 'azure.azcollection.azure_rm_openshiftmanagedcluster'],
        [/^storage account (create|delete)/, 'azure.azcollection.azure_rm_storageaccount'],
        [/^network vnet (create|delete)/, 'azure.azcollection.azure_rm_virtualnetwork'],
        [/^(deployment group|group deployment) create/, 'azure.azcollection.azure_rm_deployment'],
      ],
    },
  ],
  [
    'gcloud',
    {
      idle: /^(info|secrets|services|container clusters get-credentials)\b/,
      modules: [
        [/^compute instances (list|describe)/, 'google.cloud.gcp_compute_instance_info'],
        [/^compute instances (create|delete|start|stop)/, 'google.cloud.gcp_compute_instance'],
        [/^compute disks (create|delete)/, 'google.cloud.gcp_compute_disk'],
        [/^container clusters (create|delete)/, 'google.cloud.gcp_container_cluster'],
        [/^sql instances (create|delete)/, 'google.cloud.gcp_sql_instance'],
      ],
    },
  ],
  [
    'govc',
    {
      idle: /^(about|env|session|permissions|role|sso)\b/,
      modules: [
        [/^vm\.info/, 'community.vmware.vmware_guest_info'],
        [/^vm\.power/, 'vmware.vmware.vm_powerstate'],
        [/^vm\.(create|clone|destroy|change)/, 'community.vmware.vmware_guest'],
        [/^import\.ov[af]/, 'community.vmware.vmware_deploy_ovf'],
      ],
    },
  ],
  [
    'openstack',
    {
      idle: /^(token|catalog|user|role|project|quota|keypair|flavor|recordset|application credential)\b/,
      modules: [
        [/^server (list|show)/, 'openstack.cloud.server_info'],
        [/^server (create|delete)/, 'openstack.cloud.server'],
        [/^server (start|stop|reboot|pause|unpause)/, 'openstack.cloud.server_action'],
        [/^stack (create|delete|update)/, 'openstack.cloud.stack'],
        [/^volume (create|delete)/, 'openstack.cloud.volume'],
        [/^network (create|delete)/, 'openstack.cloud.network'],
      ],
    },
  ],
  [
    'helm',
    {
      only: /^(install|upgrade|uninstall|del(ete)?|rollback|status|list|ls|get)\b/,
      modules: [
        [/^(status|get)/, 'kubernetes.core.helm_info'],
        [/^(install|upgrade|uninstall|del)/, 'kubernetes.core.helm'],
      ],
    },
  ],
  ...MACHINE_TOOLS,
  ['terraform', TERRAFORM],
  ['tofu', TERRAFORM],
  ['terragrunt', { ...TERRAFORM, modules: [] }],
  ['pulumi', { only: /^(up|destroy|refresh)\b/, modules: [] }],
  ...['openshift-install', 'openshift-install-fips', 'openshift-baremetal-install', 'hcp'].map(
    (name): [string, Tool] => [name, { only: /^(create|destroy) (cluster|bootstrap|nodepool)/, modules: [] }],
  ),
  ['nova', { only: /^(boot|delete|start|stop|reboot|rebuild|resize|list|show)( |$)/, modules: [] }],
  [
    'rosa',
    {
      idle: /^(download|(create|delete|list|describe) (\S+-roles?|oidc-\w+|admin|idps?|users?|versions|regions)|grant|revoke)\b/,
      modules: [],
    },
  ],
  ['ipmitool', { modules: [[/\bpower (on|off|cycle|reset|soft)/, 'community.general.ipmi_power']] }],
  ...[
    'gsutil',
    'eksctl',
    'virtctl',
    'doctl',
    'hcloud',
    'ibmcloud',
    'oci',
    'linode-cli',
    'racadm',
    'ilorest',
    'rpower',
    'rsetboot',
    'aws-nuke',
  ].map((name): [string, Tool] => [name, WITHOUT_MODULES]),
]);
