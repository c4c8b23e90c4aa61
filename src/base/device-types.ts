import { distance } from 'fastest-levenshtein';
import { isObject, type Json } from './json.js';

/** Each device type with the words that point at it. The more specific types come first. */
const HINTS: Readonly<Record<string, string>> = {
  auto_scaling_group:
    'autoscaling autoscale auto_scaling asg scaleset virtualmachinescaleset instance_group_manager autoscaler',
  container_registry: 'containerregistry registry ecr',
  serverless_function: 'lambda function functionapp cloudfunction cloud_function',
  data_warehouse: 'redshift bigquery warehouse synapse',
  database_cache: 'elasticache redis rediscache memcached memcache',
  database_nosql: 'dynamodb cosmosdb cosmosdbaccount mongodb bigtable firestore nosql',
  database_relational: 'rds sql mysql postgresql postgres mariadb database db spanner sqlserver sqldatabase',
  message_queue: 'sqs sns queue pubsub topic servicebus eventhub',
  ci_cd_platform: 'pipeline codebuild codepipeline cloudbuild jenkins',
  load_balancer: 'elb lb alb nlb balancer loadbalancer appgateway target_pool backend_service forwarding_rule',
  dns_service: 'dns route53 dnszone dnsrecordset privatednszone',
  vpn: 'vpn vgw',
  firewall: 'firewall security_group securitygroup azurefirewall waf nacl acl',
  gateway: 'gateway igw nat natgateway',
  router: 'router route routetable',
  subnet: 'subnet subnetwork vlan portgroup',
  wireless_access_point: 'wireless access_point',
  sd_wan: 'sdwan',
  switch: 'switch vswitch dvswitch dvs',
  archive_storage: 'glacier archive backup',
  file_storage: 'efs fsx filestore share nfs filesystem',
  object_storage: 's3 bucket blob storageblob storageaccount object',
  block_storage: 'volume vol disk manageddisk ebs datastore lun snapshot',
  vpc: 'vpc vnet virtualnetwork network',
  container: 'container containerinstance pod ecs aks eks kubernetes',
  virtual_machine: 'vm virtualmachine guest instance ec2 droplet server',
  hypervisor: 'esxi host',
  bare_metal: 'baremetal metal blade chassis',
  api_endpoint: 'api endpoint appliance',
};

export const DEVICE_TYPES: readonly string[] = Object.keys(HINTS);

const CATEGORIES: Readonly<Record<string, string>> = {
  compute: 'virtual_machine container hypervisor bare_metal serverless_function auto_scaling_group',
  networking: 'switch router firewall load_balancer vpc subnet vpn gateway dns_service wireless_access_point sd_wan',
  storage: 'object_storage block_storage file_storage archive_storage',
  database: 'database_relational database_nosql data_warehouse database_cache',
  devops_app_integration: 'ci_cd_platform container_registry message_queue api_endpoint',
};

/** The `infra_bucket` of a type of the taxonomy. */
export function categoryOf(deviceType: string): string | undefined {
  return Object.keys(CATEGORIES).find((category) => CATEGORIES[category]?.split(' ').includes(deviceType));
}

/** `NAT Gateway` and `natGateway` both become `nat_gateway`. */
export function snakeCase(text: string): string {
  return text
    .replace(/([a-z\d])([A-Z][a-z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_|_$/g, '');
}

export function singular(noun: string): string {
  if (/(redis|chassis|kubernetes|postgres|https|alias)$/.test(noun)) return noun;
  return noun
    .replace(/ies$/, 'y')
    .replace(/(ss|(?<!ca)ch|x|status)es$/, '$1')
    .replace(/(?<=\w\w[^su]|vm)s$/, '');
}

/** The device type that a name's words point at. */
export function guessDeviceType(name: string): string | undefined {
  const words = snakeCase(name).split('_');
  const texts = [words, words.map(singular)].map((each) => `_${each.join('_')}_`);
  const has = (hint: string): boolean => texts.some((text) => text.includes(`_${hint}_`));
  const hinted = (fits: (hint: string) => boolean): string | undefined =>
    DEVICE_TYPES.find((type) => HINTS[type]?.split(' ').some(fits));
  // Some collections run their words together: `postgresqlserver`.
  const inWord = (hint: string): boolean =>
    hint.length > 4 && words.some((word) => word.endsWith(hint) || word === `${hint}server`);
  return DEVICE_TYPES.find(has) ?? hinted(has) ?? hinted(inWord);
}

/** The known value that is closest in spelling or else in meaning, if any is close. */
export function nearestDeviceType(value: string, known: readonly string[]): string | undefined {
  const word = snakeCase(value);
  const [closest] = known.toSorted((a, b) => distance(word, a) - distance(word, b));
  if (closest && distance(word, closest) <= Math.max(1, word.length / 5)) return closest;
  // The last word says what a thing is: a network_device is no network.
  const [, modifier = '', noun = ''] = /^(.*?)_?([^_]*)$/.exec(word) ?? [];
  const guess = guessDeviceType(word);
  return guess !== modifier && guess === guessDeviceType(modifier) && !guessDeviceType(noun) ? undefined : guess;
}

/** The types of the category that a value's words point at, if they point at one. */
export function deviceTypesLike(value: string): string[] | undefined {
  return CATEGORIES[categoryOf(guessDeviceType(value) ?? '') ?? '']?.split(' ');
}

export function deviceTypeOf(facts: Json | undefined): string | undefined {
  return isObject(facts) && typeof facts.device_type === 'string' ? facts.device_type : undefined;
}
