// What the words of a module's name tell of the thing that it works on. No collection is named here.

/** Matches a phrase that ends in one of these. Some collections run words together, which only a long word survives. */
function endingIn(words: string): RegExp {
  const patterns = words
    .trim()
    .split(/\s+/)
    .map((word) => (word.length > 4 ? word.replaceAll('_', '_?') : `(^|_)${word}`));
  return new RegExp(`(${patterns.join('|')})$`);
}

interface TypeRule {
  readonly type: string;
  readonly head: RegExp;
  /** For a word with many meanings: what the name or the summary must also say. */
  readonly context?: RegExp;
}

const rule = (type: string, heads: string, context?: RegExp): TypeRule => ({ type, head: endingIn(heads), context });
const SERVICE = 'server instance cluster database db';

/** The first that fits a phrase gives its type. */
export const TYPE_RULES: readonly TypeRule[] = [
  rule(
    'auto_scaling_group',
    'auto_scaling_group asg scale_set vmss instance_group_manager instance_pool autoscale_pool',
  ),
  rule('container_registry', 'container_registry ecr'),
  rule('container_registry', 'registry', /container|docker/),
  rule('serverless_function', 'lambda function_app cloud_function serverless_function'),
  rule('serverless_function', 'function', /serverless|lambda|cloud_?function/),
  rule('data_warehouse', 'redshift warehouse'),
  rule('data_warehouse', `${SERVICE} dataset`, /redshift|bigquery|warehouse/),
  rule('database_cache', 'elasticache redis_cache redis memcached'),
  rule('database_cache', SERVICE, /redis|valkey|memcache|elasticache/),
  rule('database_nosql', `${SERVICE} table account`, /dynamo|cosmos|mongo|bigtable|firestore|cassandra|nosql/),
  rule('database_relational', SERVICE, /sql|postgres|mariadb|spanner|alloydb|(\b|_)(rds|database|db)(\b|_)/),
  rule('database_relational', 'database_(mysql|postgres|postgresql|mariadb)'),
  rule('message_queue', 'sqs sns message_queue event_hub service_bus'),
  rule('message_queue', 'queue topic broker', /sqs|sns|service_?bus|pub_?sub|messag|kafka|event_?grid|mq/),
  rule('ci_cd_platform', 'code_pipeline codebuild_project'),
  rule('api_endpoint', 'api_gateway api_management_service'),
  rule('load_balancer', 'load_balancer node_balancer elb alb nlb lb app_gateway application_gateway'),
  rule('dns_service', 'dns_zone dns_domain hosted_zone'),
  rule('dns_service', 'zone domain', /dns|route53/),
  rule('vpn', 'vpn vgw vpn_gateway vpn_connection vpn_tunnel virtual_network_gateway'),
  rule('firewall', 'firewall security_group firewall_group nacl web_acl'),
  rule('gateway', 'nat_gateway internet_gateway transit_gateway customer_gateway network_gateway igw'),
  rule('router', 'router route_table'),
  rule('subnet', 'subnet subnetwork vlan port_group'),
  rule('wireless_access_point', 'access_point ap', /wireless|wi_?fi|wlan/),
  rule('switch', 'switch dvs'),
  rule('archive_storage', 'glacier backup_vault'),
  rule('file_storage', 'efs file_system file_share storage_share storage_box'),
  rule('file_storage', 'instance share fs', /file_?(store|system)/),
  rule('object_storage', '(?<!bit)bucket s3 object_storage object_store storage_account'),
  rule('object_storage', 'container', /object|blob|swift/),
  rule('block_storage', 'volume volume_group vol disk managed_disk virtual_disk ebs lun datastore block_storage'),
  rule('vpc', 'vpc vpc2 vpc_net vnet virtual_network private_network'),
  rule('container', 'container_instance container_group container_app jail lxc'),
  rule('container', 'container pod', /docker|podman|kubernetes|k8s|lx[cd]|serverless/),
  rule('bare_metal', 'bare_metal blade chassis'),
  rule('bare_metal', 'server node instance host machine', /bare_?metal|dedicated_server|physical_server/),
  rule('hypervisor', 'esxi hypervisor vm_host'),
  rule('hypervisor', 'host', /esxi|hypervisor|hyper_v/),
  rule('virtual_machine', 'vm virtual_machine guest droplet vps cloud_server compute_server'),
  rule('virtual_machine', 'instance kvm', /virtual_?machine|(\b|_)(vms?|ec2|compute)(\b|_)/),
];

/** Words that have a type only when nothing qualifies them: an NTP server is no machine. */
export const PLAIN_TYPES: ReadonlyMap<string, string> = new Map([
  ['instance', 'virtual_machine'],

  ['compute_network', 'vpc'],
  ['gateway', 'gateway'],
  ['container', 'container'],
  ['function', 'serverless_function'],
  ['queue', 'message_queue'],
]);

/** The same for words that mean a machine in a rack or its cabling, except in a cloud. */
export const CLOUD_TYPES: ReadonlyMap<string, string> = new Map([
  ['server', 'virtual_machine'],
  ['network', 'vpc'],
  ['endpoint', 'api_endpoint'],
]);
export const CLOUD = /cloud|stack|virt/;

/** In a summary, these take the plain meaning from such a word. */
export const OTHER_MEANING = /(file|nas|dns|ntp|ldap|mail|proxy|web|storage|log)_(server|instance|container|network)/;

/** Types whose disks and networks are parts of them. */
export const MACHINE = /^(virtual_machine|hypervisor|bare_metal|container)$/;
/** Types that are nodes of their own also on a device. */
export const STANDS_ALONE = /^(virtual_machine|container|(block|file|object)_storage)$/;
/** Types that a serial number identifies. */
export const DEVICE = /^(switch|router|firewall|wireless_access_point|bare_metal)$/;

/** What a provider offers, and nobody owns. */
export const CATALOGUE = endingIn(`
  \\w*type size vm_size \\w*sku flavor plan price pricing cost billing offering region availability_zone version quota usage limit
  capability catalog catalogue`);
/** The same, when a module only lists them. */
export const CATALOGUE_IF_LISTED = endingIn('image iso os location datacenter zone application');
export const NO_NODE = endingIn(`
  login logout session token credential password secret \\w*key key_pair certificate cert \\w*user user_group \\w*role permission privilege
  assignment role_definition identity principal (^|service_|user_|acme_|login_|sub)account realm team invoice ^subscription tenant license event log metric \\w*job task operation reload invalidation compliance report record record_set rrset`);

/** In the summary of a module for a group or an account, these show that it is one of people. */
export const OF_PEOPLE = /(^|_)(users?|logins?|people|persons?|ldap|iam|active_directory)(_|$)/;

/** Before the noun of a name, as in `register_database`, these make or find the thing itself. */
export const MAKING_VERB = /(?<=^|_)(register|deploy|create|provision|launch|restore)_/;
/** These tie it to something else. */
export const LINKING_VERB = /(^|_)(authorize|attach|detach|assign|associate)_/;

/** What is done to a thing or set on it. An id in such a module's result may be anyone's. */
export const SETTING = endingIn(`
  setting config configuration option \\w*state status power action start stop restart reboot resize attachment attach member`);

/** What mostly belongs to a node or describes one, and is seldom a node itself. */
export const ACCESSORY = endingIn(`
  port ip address nic interface snapshot backup rule policy profile template image tag label group pool invocation schedule`);

export const OUTLIVES_ITS_SOURCE = endingIn('snapshot backup recovery_point restore_point image');

/** Names that say only which part, and leave it to the summary to say of what. */
export const PART = /^(disk|nic|interface|snap|snapshot|checkpoint)$/;

/** The disks of a volume group and the databases in a database cluster are parts, though they have the type of the whole. */
export const PART_OF_ITS_OWN_TYPE = /volume_group_(disk|volume)$|database(_cluster)?_(db|database)$/;

/** Things that are numbered anew in each parent. */
export const NUMBERED = endingIn('port vlan ssid lun area slot');

/** Keys that say nothing of what they hold. */
export const WRAPPER =
  /^(\w+_)?(result|response)$|^(resource|value|data|state|item|info|output|ansible_fact|ansible_info|object|entity|record|current|configuration|msg)$/;
/** Keys that hold no resource of this run. */
export const BOOKKEEPING =
  /^(invocation|diff|changed?|warning|deprecation|previous|error|failure|failed|exception|meta|metadata|ansible_loop\w*|_ansible\w*)s?$/;

/** Options that say what a thing is in. */
export const PARENT_OPTION =
  /^(\w+_(name|id)|serial|resource_group|region|zone|location|project|namespace|datacenter|cluster|vserver|svm|tenant|account|domain|pool|node|server|instance|vm|network|vpc|parent|view)$/;
export const LOGIN_OPTION = /user|login|client|key|secret|token|pass|auth|^(new|from|display)_/;
/** Options that say which system is asked. */
export const SYSTEM_OPTION = /^(hostname|host|api_host|[a-z]+_url|url|clustername)$/;
