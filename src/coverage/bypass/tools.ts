// The command lines and APIs that manage resources, with the modules that do the same. The first pattern that fits wins.

type Modules = readonly (readonly [RegExp, string])[];

interface Tool {
  /** The subcommands that reach no resource, beside `NO_RESOURCE`. */
  readonly idle?: RegExp;
  /** The only subcommands that do. */
  readonly only?: RegExp;
  readonly modules: Modules;
}

export const NO_RESOURCE =
  /^(log(in|out)|version|completion|config(ure)?|auth|plugins?|extension|components|account|whoami|iam|target|init|verify)\b/;

const KUBECTL: Tool = {
  idle: /^(projects?|kustomize|api-\w+|explain|cluster-info|options|registry|image|mirror|process|adm (release|catalog|policy|groups)|policy)\b/,
  modules: [
    [/^(get|describe|wait|rollout status)\b/, 'kubernetes.core.k8s_info'],
    [/^(exec|rsh)\b/, 'kubernetes.core.k8s_exec'],
    [/^(cp|rsync)\b/, 'kubernetes.core.k8s_cp'],
    [/^logs\b/, 'kubernetes.core.k8s_log'],
    [/^scale\b/, 'kubernetes.core.k8s_scale'],
    [/^(adm )?(drain|(un)?cordon)\b/, 'kubernetes.core.k8s_drain'],
    [/^(adm )?taint\b/, 'kubernetes.core.k8s_taint'],
    [/^(apply|create|delete|replace|patch|label|annotate|expose|set|run|new-project)\b/, 'kubernetes.core.k8s'],
  ],
};
const TERRAFORM: Tool = {
  only: /^(run-all )?(apply|destroy|import|refresh)\b/,
  modules: [[/apply|destroy/, 'community.general.terraform']],
};
const WITHOUT_MODULES: Tool = { modules: [] };

export const TOOLS: ReadonlyMap<string, Tool> = new Map<string, Tool>([
  [
    'aws',
    {
      idle: /^(sts|sso|route53 \S+-record-sets|\S+ validate-template|ecr get-login|eks update-kubeconfig)\b/,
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
      idle: /^(ad|role|cloud|provider|feature|bicep|upgrade|aks (get-credentials|install-cli)|acr login)\b/,
      modules: [
        [/^vm (list|show|get-instance-view)/, 'azure.azcollection.azure_rm_virtualmachine_info'],
        [/^vm (create|delete|start|stop|restart|deallocate|update)/, 'azure.azcollection.azure_rm_virtualmachine'],
        [/^group (create|delete)/, 'azure.azcollection.azure_rm_resourcegroup'],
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
      idle: /^(token|catalog|user|role|project|quota|application credential)\b/,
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
  [
    'virsh',
    {
      only: /^(create|define|undefine|start|destroy|shutdown|reboot|suspend|resume|autostart|list|dom\w+|dumpxml|(at|de)tach-\w+|snapshot-\w+)\b/,
      modules: [[/^(?!dom|(at|de)tach|snapshot|reboot)/, 'community.libvirt.virt']],
    },
  ],
  ['virt-install', { modules: [[/^/, 'community.libvirt.virt_install']] }],
  ...['docker', 'podman'].map((name): [string, Tool] => [
    name,
    {
      only: /^(container )?(run|create|start|stop|restart|rm|kill|exec)\b/,
      modules: [
        [
          /^(?!(container )?exec)/,
          name === 'docker' ? 'community.docker.docker_container' : 'containers.podman.podman_container',
        ],
      ],
    },
  ]),
  ['kubectl', KUBECTL],
  ['oc', KUBECTL],
  ['terraform', TERRAFORM],
  ['tofu', TERRAFORM],
  ['terragrunt', { ...TERRAFORM, modules: [] }],
  ['pulumi', { only: /^(up|destroy|refresh)\b/, modules: [] }],
  ['openshift-install', { only: /^(create|destroy) (cluster|bootstrap)/, modules: [] }],
  ['ipmitool', { modules: [[/\bpower (on|off|cycle|reset|soft)/, 'community.general.ipmi_power']] }],
  ...['gsutil', 'eksctl', 'rosa', 'virtctl', 'doctl', 'hcloud', 'ibmcloud', 'oci', 'linode-cli', 'racadm'].map(
    (name): [string, Tool] => [name, WITHOUT_MODULES],
  ),
]);

/** By a URL in which each expression is `{}`: the module that changes the same, and the one that reads it. */
export const APIS: readonly (readonly [url: RegExp, changes?: string, reads?: string])[] = [
  [/\/redfish\/v1\/(?!SessionService)./, 'community.general.redfish_command', 'community.general.redfish_info'],
  [/\/(api|rest)\/vcenter\/vm\b/, 'vmware.vmware_rest.vcenter_vm', 'vmware.vmware_rest.vcenter_vm_info'],
  [/\/api2\/json\/nodes\/[^/]+\/qemu/, 'community.proxmox.proxmox_kvm', 'community.proxmox.proxmox_vm_info'],
  [/\/ovirt-engine\/api\/vms/, 'ovirt.ovirt.ovirt_vm', 'ovirt.ovirt.ovirt_vm_info'],
  [
    /\/\/management\.azure\.com\/subscriptions\/./,
    'azure.azcollection.azure_rm_resource',
    'azure.azcollection.azure_rm_resource_info',
  ],
  [
    /\/api\/v1\/(nodes|pods|namespaces\/[^/]+\/(pods|services|configmaps|secrets))\b|\/apis\/[\w.]+\/v\d\w*\/\w/,
    'kubernetes.core.k8s',
    'kubernetes.core.k8s_info',
  ],
  [
    /\/\/(ec2|rds|eks|ecs|lambda|cloudformation)\.[^/]*amazonaws\.com|\/\/(compute|container|sqladmin)\.googleapis\.com|googleapis\.com\/compute\/|\.iaas\.cloud\.ibm\.com/,
  ],
  [
    /\/(api|rest)\/vcenter\/|\/api2\/json\/(nodes|cluster)|\/ovirt-engine\/api\/\w|\/api\/(node\/)?(mo|class)\/|\/dna\/intent\/|\/\/api\.meraki\.com\/./,
  ],
  [
    /\/(api|rest|v\d[\d.]*)\/([\w-]+\/)?([\w-]+\/\{\}\/|\{\}\/)*(vms|virtual-?machines|servers|instances|droplets|machines|devices|clusters|(logical-)?partitions)(\/|\?|$)/i,
  ],
];
