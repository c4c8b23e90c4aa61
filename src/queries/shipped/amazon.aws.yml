# A resource is known by the id that AWS gave it (`i-…`, `vpc-…`, RDS's resource id), else by its ARN. Both
# outlive a change of tags, and differ between regions and accounts. The modules of a classic load balancer or a
# Redshift cluster have only its address in common. A bucket's name is unique across AWS.
versions: '>=5.0.0,<13.0.0'
facts: {infra_type: public_cloud, platform: aws}

defs:
  each: 'def each: [.] | flatten[] | objects;'
  # Check mode makes up ids such as `rtb-xxxxxxxx`, and a copied snapshot's volume is `vol-ffffffff`.
  ec2_id: 'def ec2_id(f): [f] | flatten[] | strings | select(test("-(x+|f+)$"; "i") | not) | {id: .};'
  ec2: 'def ec2(f): ec2_id(f) + {name: ((.tags | objects | .Name) // .name)};'
  arn: 'def arn(f): f | strings | {id: ., name: sub(".*[:/]"; "")};'
  # The region and the account are at the front, and what differs most is at the end.
  short_arn: 'def short_arn: .id | if length > 255 then .[:100] + .[-155:] else . end;'
  state_of: |-
    def state_of:
      .state // .status // .lifecycle_state // .instance_status | (objects | .name // .code) // . | tostring;
  # A listing keeps what was removed for an hour or more, and also what was asked for and never made.
  # Where the collection has a query of its own, this is no `blank`: to reject that query for it would rename its nodes.
  live: 'def live: select(state_of | test("^(terminated|deleted|released|inactive)"; "i") | not);'
  came_up: 'def came_up: select(state_of | IN("failed", "rejected", "expired") | not);'
  # Some removals have the resource only in their diff.
  before: 'def before: .diff | objects | .before;'
  # A version or an alias follows the function's own ARN.
  lambda: 'def lambda(f): arn(f | strings | split(":")[:7] | join(":"));'
  # Only a resource that exists has tags, or had some.
  tagged: |-
    def tagged($prefix):
      select([.tags, .removed_tags | each | keys[]] != [])
      | {tags, id: .invocation.module_args.resource} | ec2(.id) | select(.id | startswith($prefix + "-"));
  stacks: |-
    def stacks:
      {resources: [.stack_resources | each]},
      (.cloudformation | objects[] | each
       | {resources: [.stack_resource_list | each], arn: [.stack_description | each | .stack_id]});
  # What failed to be made may have a name that is someone else's.
  made: |-
    def made($type):
      .resources[] | select(.resource_type == "AWS::" + $type)
      | select(.status // .resource_status | IN("CREATE_IN_PROGRESS", "CREATE_FAILED", "DELETE_COMPLETE") | not)
      | {id: .physical_resource_id, name: .logical_resource_id};
  stacked: 'def stacked($type): stacks | made($type);'
  # A stack has only the names of some kinds. Its own ARN, or that of a resource in it, gives their region and account.
  stacked_arn: |-
    def stacked_arn($type; $service; $prefix):
      stacks
      | first(
          .arn[]?,
          (.resources[]
           | select(.resource_type | tostring | test("^AWS::(ECS|ElasticLoadBalancingV2|Lambda|SNS|StepFunctions)::"))
           | .physical_resource_id)
          | strings | capture("^arn:(?<partition>[^:]+):[^:]+:(?<place>[^:]+:[0-9]+):")
        ) as $home
      | made($type) | select(.id | strings | test("^[^:]+$"))
      | .id |= "arn:\($home.partition):\($service):\($home.place):\($prefix)\(.)";

kinds:
  instance: {type: virtual_machine}
  lightsail_instance: {type: virtual_machine}
  dedicated_host: {type: hypervisor}
  function: {type: serverless_function}
  ecs_cluster: {type: container}
  eks_cluster: {type: container}
  volume: {type: block_storage}
  file_system: {type: file_storage}
  backup_vault: {type: archive_storage}
  vpc: {type: vpc}
  subnet: {type: subnet}
  route_table: {type: router}
  security_group: {type: firewall}
  network_acl: {type: firewall}
  network_firewall: {type: firewall}
  web_acl: {type: firewall}
  internet_gateway: {type: gateway}
  egress_gateway: {type: gateway}
  nat_gateway: {type: gateway}
  transit_gateway: {type: gateway}
  carrier_gateway: {type: gateway}
  customer_gateway: {type: gateway}
  direct_connect_gateway: {type: gateway}
  storage_gateway: {type: gateway}
  vpc_endpoint: {type: gateway}
  peering: {type: gateway}
  vpn_gateway: {type: vpn}
  vpn_connection: {type: vpn}
  load_balancer: {type: load_balancer}
  db_instance: {type: database_relational}
  db_cluster: {type: database_relational}
  search_domain: {type: database_nosql}
  cache: {type: database_cache}
  warehouse: {type: data_warehouse}
  queue: {type: message_queue}
  stream: {type: message_queue}
  broker: {type: message_queue}
  kafka_cluster: {type: message_queue}
  job_queue: {type: message_queue}
  compute_environment: {type: auto_scaling_group}
  state_machine: {type: serverless_function}
  classic_load_balancer: {type: load_balancer, name: '(.id | ascii_downcase)', identity: '{id: (.id | ascii_downcase)}'}
  bucket: {type: object_storage, name: '"arn:aws:s3:::\(.id)"', identity: '{id: "arn:aws:s3:::\(.id)"}'}
  zone: {type: dns_service, name: '"hostedzone/\(.id)"', identity: '{id: "hostedzone/\(.id)"}'}
  rest_api: {type: api_endpoint, name: '"restapis/\(.id)"', identity: '{id: "restapis/\(.id)"}'}
  distribution: {type: load_balancer, name: '"distribution/\(.id)"', identity: '{id: "distribution/\(.id)"}'}
  # The ARNs of these can be longer than a node's name may be.
  scaling_group: {type: auto_scaling_group, name: '.id[:255]'}
  ecs_service: {type: container, name: short_arn}
  ecs_task: {type: container, name: short_arn, short-lived: true}
  table: {type: database_nosql, name: short_arn}
  topic: {type: message_queue, name: short_arn}
  repository: {type: container_registry, name: short_arn}
  build_project: {type: ci_cd_platform, name: short_arn}

queries:
  # Without `wait` there are only ids, and a failure lists the instances that it did change.
  # `filters` may also find instances that were terminated before.
  - modules: [ec2_instance]
    find:
      instance: |-
        ([.instances | each | select(state_of == "terminated").instance_id] - [.terminate_success[]?]) as $gone
        | [(.instances | each | ec2(.instance_id)),
           ec2_id(.instance_ids, .terminate_success, .stop_success, .reboot_success)]
        | unique_by(.id)[] | select(.id | IN($gone[]) | not)
    sample: {instance_ids: [i-0a1b2c3d4e5f60711], instances: [{instance_id: i-0a1b2c3d4e5f60711, tags: {Name: web}}]}
    blank:
      {instance_ids: [i-0a1b2c3d4e5f60711], instances: [{instance_id: i-0a1b2c3d4e5f60711, state: {name: terminated}}]}
  - modules: [ec2_instance_info]
    find:
      instance: '.instances | each | live | ec2(.instance_id)'
    sample:
      {instances: [{instance_id: i-0a1b2c3d4e5f60711, state: {name: running}, tags: {Name: web}},
       {instance_id: i-0a1b2c3d4e5f60712, state: {name: running}, tags: {Name: web}}]}
  # A request names its instance also after that has ended.
  - modules: [ec2_spot_instance, ec2_spot_instance_info]
    find:
      instance: |-
        .spot_request | each | ([.status | objects | .code | strings][0] // "") as $code
        | select((.state | IN("closed", "cancelled") | not) or $code == "request-canceled-and-instance-running")
        | select($code | startswith("instance-terminated") | not) | ec2_id(.instance_id)
    sample: {spot_request: [{spot_instance_request_id: sir-1a2b3c4d, instance_id: i-0a1b2c3d4e5f60711}]}
    blank: {spot_request: [{state: closed, instance_id: i-0a1b2c3d4e5f60711}]}
  - modules: [autoscaling_instance_info]
    find:
      instance: '.auto_scaling_instances | each | live | ec2_id(.instance_id)'
    sample: {auto_scaling_instances: [{instance_id: i-0a1b2c3d4e5f60711, lifecycle_state: InService}]}
    blank: {auto_scaling_instances: [{instance_id: i-0a1b2c3d4e5f60711, lifecycle_state: Terminated}]}
  - modules: [autoscaling_instance]
    find:
      instance: '.auto_scaling_instances | each | ec2_id(.instance_id)'
    sample: {auto_scaling_instances: [{instance_id: i-0a1b2c3d4e5f60711, auto_scaling_group_name: web}]}
  - modules: [ec2_eni]
    find:
      instance: '.interface | each | ec2_id(.attachment.instance_id)'
    sample: {interface: {id: eni-0a1b2c3d4e5f60712, attachment: {instance_id: i-0a1b2c3d4e5f60711}}}
  - modules: [ec2_eni_info]
    find:
      instance: '.network_interfaces | each | ec2_id(.attachment.instance_id)'
    sample: {network_interfaces: [{id: eni-0a1b2c3d4e5f60712, attachment: {instance_id: i-0a1b2c3d4e5f60711}}]}
  - modules: [ec2_eip]
    find:
      instance: |-
        select(.allocation_id or .disassociated)
        | ec2_id(.invocation.module_args.device_id | strings | select(test("^i-")))
    sample: {allocation_id: eipalloc-0a1b2c3d4e5f60712, invocation: {module_args: {device_id: i-0a1b2c3d4e5f60711}}}
  - modules: [ec2_eip_info]
    find:
      instance: '.addresses | each | ec2_id(.instance_id)'
    sample: {addresses: [{public_ip: 192.0.2.1, instance_id: i-0a1b2c3d4e5f60711}]}
  - modules: [ec2_tag, ec2_tag_info]
    find:
      instance: 'tagged("i")'
      volume: 'tagged("vol")'
      vpc: 'tagged("vpc")'
      subnet: 'tagged("subnet")'
      security_group: 'tagged("sg")'
      network_acl: 'tagged("acl")'
      route_table: 'tagged("rtb")'
      internet_gateway: 'tagged("igw")'
      egress_gateway: 'tagged("eigw")'
      nat_gateway: 'tagged("nat")'
      transit_gateway: 'tagged("tgw")'
      carrier_gateway: 'tagged("cagw")'
      customer_gateway: 'tagged("cgw")'
      vpn_gateway: 'tagged("vgw")'
      vpn_connection: 'tagged("vpn")'
      vpc_endpoint: 'tagged("vpce")'
      peering: 'tagged("pcx")'
      dedicated_host: 'tagged("h")'
    sample: {tags: {Name: web}, invocation: {module_args: {resource: i-0a1b2c3d4e5f60711}}}
  - modules: [ec2_dedicated_host]
    find:
      dedicated_host: '.host | each | ec2(.host_id)'
    sample: {host: {host_id: h-0a1b2c3d4e5f60711}}
  - modules: [ec2_dedicated_host_info]
    find:
      dedicated_host: '.hosts, .mac_hosts | each | live | ec2(.host_id)'
    sample:
      {hosts: [{host_id: h-0a1b2c3d4e5f60711, tags: {Name: web}}, {host_id: h-0a1b2c3d4e5f60712, tags: {Name: web}}]}
    blank: {hosts: [{host_id: h-0a1b2c3d4e5f60711, state: released}]}
  - modules: [autoscaling_group]
    find:
      scaling_group: '{id: .auto_scaling_group_arn, name: .auto_scaling_group_name}'
    sample:
      {auto_scaling_group_name: web,
       auto_scaling_group_arn:
         'arn:aws:autoscaling:us-east-1:123456789012:autoScalingGroup:6a0e:autoScalingGroupName/web'}
  - modules: [autoscaling_group_info]
    find:
      scaling_group: '.results | each | {id: .auto_scaling_group_arn, name: .auto_scaling_group_name}'
    sample:
      {results: [{auto_scaling_group_name: web,
       auto_scaling_group_arn:
         'arn:aws:autoscaling:us-east-1:123456789012:autoScalingGroup:6a0e:autoScalingGroupName/web'}]}
  - modules: [lambda]
    find:
      function: '.configuration | each | lambda(.function_arn)'
    sample: {configuration: {function_arn: 'arn:aws:lambda:us-east-1:123456789012:function:resize:1'}}
  - modules: [lambda_info]
    find:
      function: '.functions | each | lambda(.function_arn)'
    sample:
      {functions: [{function_name: resize, function_arn: 'arn:aws:lambda:us-east-1:123456789012:function:resize'}]}
  - modules: [lambda_alias]
    find:
      function: 'lambda(.alias_arn)'
    sample: {name: live, alias_arn: 'arn:aws:lambda:us-east-1:123456789012:function:resize:live'}
  - modules: [lambda_event]
    find:
      function: '.events | each | lambda(.function_arn)'
    sample: {events: {function_arn: 'arn:aws:lambda:us-east-1:123456789012:function:resize'}}
  - modules: [ec2_vol]
    find:
      volume: '{tags: .volume.tags?, volume_id} | ec2(.volume_id)'
    sample: {volume_id: vol-0a1b2c3d4e5f60711, volume: {id: vol-0a1b2c3d4e5f60711, tags: {Name: data}}}
  - modules: [ec2_vol_info]
    find:
      volume: '.volumes | each | live | ec2(.id)'
    sample: {volumes: [{id: vol-0a1b2c3d4e5f60711, tags: {Name: web}}, {id: vol-0a1b2c3d4e5f60712, tags: {Name: web}}]}
    blank: {volumes: [{id: vol-0a1b2c3d4e5f60711, status: deleted}]}
  # It looks the volume up before it takes or reuses a snapshot.
  - modules: [ec2_snapshot]
    find:
      volume: 'ec2_id(.volume_id)'
    sample: {snapshot_id: snap-0a1b2c3d4e5f60712, volume_id: vol-0a1b2c3d4e5f60711}
  - modules: [s3_bucket]
    find:
      bucket: |-
        (select(has("versioning")).name)
        // (select(.changed) | .invocation.module_args | objects | select(.state == "absent").name)
        | {id: .}
    sample: {changed: true, name: acme-files, versioning: {}, tags: {}}
  # A signed URL has the bucket in its host or first in its path. A download and a listing do not name it.
  - modules: [s3_object]
    find:
      bucket: |-
        (.msg | strings) as $said
        | [(.url | strings | capture(
             "^https?://(?<id>[a-z0-9-]+)[.]s3[.-]([a-z0-9.-]+[.])?amazonaws[.]com(?:[.]cn)?/",
             "^https?://(s3[.][^/]+|s3-[a-z0-9-]+[.]amazonaws[.]com|([0-9.]+|[^./]+)(:[0-9]+)?)/(?<id>[^/?]+)/").id),
           ($said | capture(
             "^Object .*(deleted from|copied from bucket .+ to) bucket (?<id>[^ ]+)[.]$",
             "^Bucket (?<id>[^ ]+) and (key .+ already exists|all keys have been deleted)[.]$").id),
           (select($said | test("^((GET|PUT|LIST) operation complete|Download url|Local (and remote )?object|ETag from)"))
            | .invocation.module_args.bucket | strings | select(contains("/") | not))]
        | {id: .[0]}
    sample: {msg: PUT operation complete, url: 'https://acme-files.s3.amazonaws.com/site/index.html?Expires=1'}
  - modules: [s3_object_info]
    find:
      bucket: 'select(.s3_keys or .object_info) | {id: .invocation.module_args.bucket_name}'
    sample: {object_info: [{object_data: {content_length: 5}}], invocation: {module_args: {bucket_name: acme-files}}}
  - modules: [backup_vault]
    find:
      backup_vault: '.vault | each | arn(.backup_vault_arn)'
    sample: {vault: {backup_vault_arn: 'arn:aws:backup:us-east-1:123456789012:backup-vault:main'}}
  - modules: [backup_vault_info]
    find:
      backup_vault: '.backup_vaults | each | arn(.backup_vault_arn)'
    sample: {backup_vaults: [{backup_vault_arn: 'arn:aws:backup:us-east-1:123456789012:backup-vault:main'}]}
  - modules: [ec2_vpc_net]
    find:
      vpc: '.vpc | each | ec2(.id)'
    sample: {vpc: {id: vpc-0a1b2c3d4e5f60711}}
  - modules: [ec2_vpc_net_info]
    find:
      vpc: '.vpcs | each | ec2(.vpc_id)'
    sample:
      {vpcs: [{vpc_id: vpc-0a1b2c3d4e5f60711, id: vpc-0a1b2c3d4e5f60711, tags: {Name: web}},
       {vpc_id: vpc-0a1b2c3d4e5f60712, id: vpc-0a1b2c3d4e5f60712, tags: {Name: web}}]}
  - modules: [ec2_vpc_subnet]
    find:
      subnet: '.subnet | each | ec2(.id)'
    sample: {subnet: {id: subnet-0a1b2c3d4e5f60711}}
  - modules: [ec2_vpc_subnet_info]
    find:
      subnet: '.subnets | each | ec2(.subnet_id)'
    sample:
      {subnets: [{subnet_id: subnet-0a1b2c3d4e5f60711, id: subnet-0a1b2c3d4e5f60711, tags: {Name: web}},
       {subnet_id: subnet-0a1b2c3d4e5f60712, id: subnet-0a1b2c3d4e5f60712, tags: {Name: web}}]}
  - modules: [ec2_security_group]
    find:
      security_group: 'ec2(.group_id) + {name: .group_name}'
    sample: {group_id: sg-0a1b2c3d4e5f60711, group_name: web}
  - modules: [ec2_security_group_info]
    find:
      security_group: '.security_groups | each | ec2(.group_id) + {name: .group_name}'
    sample: {security_groups: [{group_id: sg-0a1b2c3d4e5f60711, group_name: web}]}
  - modules: [ec2_vpc_route_table]
    find:
      route_table: '.route_table | each | ec2(.route_table_id)'
    sample: {route_table: {route_table_id: rtb-0a1b2c3d4e5f60711}}
  - modules: [ec2_vpc_route_table_info]
    find:
      route_table: '.route_tables | each | ec2(.route_table_id)'
    sample:
      {route_tables: [{route_table_id: rtb-0a1b2c3d4e5f60711, tags: {Name: web}},
       {route_table_id: rtb-0a1b2c3d4e5f60712, tags: {Name: web}}]}
  - modules: [ec2_vpc_igw]
    find:
      internet_gateway: 'ec2(.gateway_id)'
    sample: {gateway_id: igw-0a1b2c3d4e5f60711}
  - modules: [ec2_vpc_igw_info]
    find:
      internet_gateway: '.internet_gateways | each | ec2(.internet_gateway_id)'
    sample:
      {internet_gateways: [{internet_gateway_id: igw-0a1b2c3d4e5f60711, attachments: [], tags: {Name: web}},
       {internet_gateway_id: igw-0a1b2c3d4e5f60712, attachments: [], tags: {Name: web}}]}
  - modules: [ec2_vpc_egress_igw_info]
    find:
      egress_gateway: '.egress_only_internet_gateways | each | ec2(.egress_only_internet_gateway_id)'
    sample:
      {egress_only_internet_gateways: [{egress_only_internet_gateway_id: eigw-0a1b2c3d4e5f60711, tags: {Name: web}},
       {egress_only_internet_gateway_id: eigw-0a1b2c3d4e5f60712, tags: {Name: web}}]}
  - modules: [ec2_vpc_nat_gateway]
    find:
      nat_gateway: 'ec2(.nat_gateway_id)'
    sample: {nat_gateway_id: nat-0a1b2c3d4e5f60711}
  - modules: [ec2_vpc_nat_gateway_info]
    find:
      nat_gateway: '.result | each | live | came_up | ec2(.nat_gateway_id)'
    sample:
      {result: [{nat_gateway_id: nat-0a1b2c3d4e5f60711, tags: {Name: web}}, {nat_gateway_id: nat-0a1b2c3d4e5f60712,
       tags: {Name: web}}]}
  - modules: [ec2_vpc_endpoint]
    find:
      vpc_endpoint: '.result | each | ec2(.vpc_endpoint_id)'
    sample: {result: {vpc_endpoint_id: vpce-0a1b2c3d4e5f60711}}
  - modules: [ec2_vpc_endpoint_info]
    find:
      vpc_endpoint: '.vpc_endpoints | each | live | ec2(.vpc_endpoint_id)'
    sample:
      {vpc_endpoints: [{vpc_endpoint_id: vpce-0a1b2c3d4e5f60711, tags: {Name: web}},
       {vpc_endpoint_id: vpce-0a1b2c3d4e5f60712, tags: {Name: web}}]}
    blank: {vpc_endpoints: [{vpc_endpoint_id: vpce-0a1b2c3d4e5f60711, state: deleted}]}
  - modules: [elb_application_lb]
    find:
      load_balancer: 'arn(.load_balancer_arn) + {name: .load_balancer_name}'
    sample:
      {load_balancer_name: web,
       load_balancer_arn: 'arn:aws:elasticloadbalancing:us-east-1:123456789012:loadbalancer/app/web/50dc6c495c0c9188'}
  - modules: [elb_application_lb_info]
    find:
      load_balancer: '.load_balancers | each | arn(.load_balancer_arn) + {name: .load_balancer_name}'
    sample:
      {load_balancers: [{load_balancer_name: web, state: {code: active},
       load_balancer_arn: 'arn:aws:elasticloadbalancing:us-east-1:123456789012:loadbalancer/app/web/50dc6c495c0c9188'}]}
  - modules: [elb_classic_lb]
    find:
      classic_load_balancer: '.elb | each | {id: .dns_name, name}'
    sample: {elb: {name: web, dns_name: web-1234567890.us-east-1.elb.amazonaws.com}}
  - modules: [route53_zone]
    find:
      zone: |-
        ((select(.zone_id) | {id: .zone_id, name}),
        (.result | strings | select(startswith("Successfully deleted"))
         | {id: scan("(?:/hostedzone/|zone: )([A-Z0-9]+)")[0]}))
    sample: {zone_id: Z0123456789ABCDEFGHIJ, name: example.com.}
  - modules: [route53_info]
    find:
      zone: |-
        .hosted_zones // .HostedZones // .hosted_zone // .HostedZone | each
        | {id: (.id // .Id | strings | ltrimstr("/hostedzone/")), name: (.name // .Name)}
    sample: {hosted_zones: [{id: /hostedzone/Z0123456789ABCDEFGHIJ, name: example.com.}]}
  - modules: [rds_instance]
    find:
      db_instance: '{id: .dbi_resource_id, name: .db_instance_identifier}'
    sample: {dbi_resource_id: db-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_instance_identifier: shop}
  - modules: [rds_instance_info]
    find:
      db_instance: '.instances | each | {id: .dbi_resource_id, name: .db_instance_identifier}'
    sample: {instances: [{dbi_resource_id: db-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_instance_identifier: shop}]}
  - modules: [rds_cluster]
    find:
      db_cluster: '{id: .db_cluster_resource_id, name: .db_cluster_identifier}'
    sample: {db_cluster_resource_id: cluster-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_cluster_identifier: shop}
  - modules: [rds_cluster_info]
    find:
      db_cluster: '.clusters | each | {id: .db_cluster_resource_id, name: .db_cluster_identifier}'
    sample: {clusters: [{db_cluster_resource_id: cluster-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_cluster_identifier: shop}]}
  # An old snapshot or a copy names a database that may be gone, so only a task that takes a snapshot counts.
  - modules: [rds_instance_snapshot]
    find:
      db_instance: |-
        select(.changed and (.source_db_snapshot_identifier | not))
        | select((.original_snapshot_create_time // .snapshot_create_time) == .snapshot_create_time)
        | {id: .dbi_resource_id, name: .db_instance_identifier}
    sample: {changed: true, dbi_resource_id: db-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_instance_identifier: shop}
    blank: {changed: false, dbi_resource_id: db-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_instance_identifier: shop}
  - modules: [rds_cluster_snapshot]
    find:
      db_cluster: |-
        select(.changed and (.source_db_cluster_snapshot_arn | not))
        | {id: .db_cluster_resource_id, name: .db_cluster_identifier}
    sample: {changed: true, db_cluster_resource_id: cluster-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_cluster_identifier: shop}
    blank: {changed: false, db_cluster_resource_id: cluster-ABCDEFGHIJKLMNOPQRSTUVWXY1, db_cluster_identifier: shop}
  # A stack is no node; what it holds is. The name of a database or a scaling group does not give its identity.
  - modules: [cloudformation]
    find: &stacked
      instance: 'stacked("EC2::Instance")'
      volume: 'stacked("EC2::Volume")'
      vpc: 'stacked("EC2::VPC")'
      subnet: 'stacked("EC2::Subnet")'
      security_group: 'stacked("EC2::SecurityGroup") | select(.id | strings | startswith("sg-"))'
      network_acl: 'stacked("EC2::NetworkAcl")'
      route_table: 'stacked("EC2::RouteTable")'
      internet_gateway: 'stacked("EC2::InternetGateway")'
      egress_gateway: 'stacked("EC2::EgressOnlyInternetGateway")'
      nat_gateway: 'stacked("EC2::NatGateway")'
      transit_gateway: 'stacked("EC2::TransitGateway")'
      carrier_gateway: 'stacked("EC2::CarrierGateway")'
      customer_gateway: 'stacked("EC2::CustomerGateway")'
      vpn_gateway: 'stacked("EC2::VPNGateway")'
      vpn_connection: 'stacked("EC2::VPNConnection")'
      vpc_endpoint: 'stacked("EC2::VPCEndpoint")'
      peering: 'stacked("EC2::VPCPeeringConnection")'
      dedicated_host: 'stacked("EC2::Host")'
      file_system: 'stacked("EFS::FileSystem")'
      bucket: 'stacked("S3::Bucket")'
      zone: 'stacked("Route53::HostedZone")'
      rest_api: 'stacked("ApiGateway::RestApi")'
      load_balancer: 'stacked("ElasticLoadBalancingV2::LoadBalancer")'
      topic: 'stacked("SNS::Topic")'
      ecs_service: 'stacked("ECS::Service")'
      network_firewall: 'stacked("NetworkFirewall::Firewall")'
      kafka_cluster: 'stacked("MSK::Cluster")'
      broker: 'stacked("AmazonMQ::Broker")'
      distribution: 'stacked("CloudFront::Distribution")'
      state_machine: 'stacked("StepFunctions::StateMachine")'
      compute_environment: 'stacked("Batch::ComputeEnvironment")'
      job_queue: 'stacked("Batch::JobQueue")'
      function: 'stacked_arn("Lambda::Function"; "lambda"; "function:")'
      table: 'stacked_arn("DynamoDB::Table"; "dynamodb"; "table/")'
      repository: 'stacked_arn("ECR::Repository"; "ecr"; "repository/")'
      ecs_cluster: 'stacked_arn("ECS::Cluster"; "ecs"; "cluster/")'
      eks_cluster: 'stacked_arn("EKS::Cluster"; "eks"; "cluster/")'
      stream: 'stacked_arn("Kinesis::Stream"; "kinesis"; "stream/")'
      queue: |-
        stacked("SQS::Queue") | .id | capture("^https://sqs[.](?<region>[^.]+)[.]amazonaws[.]com/(?<path>.+)")
        | (if .region | startswith("us-gov-") then "aws-us-gov" else "aws" end) as $partition
        | arn("arn:\($partition):sqs:\(.region):\(.path | sub("/"; ":"))")
    sample:
      {stack_resources: [{resource_type: "AWS::EC2::Instance", logical_resource_id: Web,
       physical_resource_id: i-0a1b2c3d4e5f60711, status: CREATE_COMPLETE}]}
  - modules: [cloudformation_info]
    find: *stacked
    sample:
      {cloudformation: {web: {stack_resource_list: [{resource_type: "AWS::EC2::Instance",
       physical_resource_id: i-0a1b2c3d4e5f60711, resource_status: CREATE_COMPLETE}]}}}
  - modules: [ec2_transit_gateway]
    find:
      transit_gateway: '.transit_gateway | each | ec2(.transit_gateway_id)'
    sample: {transit_gateway: {transit_gateway_id: tgw-0a1b2c3d4e5f60711}}
  - modules: [ec2_transit_gateway_info]
    find:
      transit_gateway: '.transit_gateways | each | live | ec2(.transit_gateway_id)'
    sample:
      {transit_gateways: [{transit_gateway_id: tgw-0a1b2c3d4e5f60711, tags: {Name: web}},
       {transit_gateway_id: tgw-0a1b2c3d4e5f60712, tags: {Name: web}}]}
    blank: {transit_gateways: [{transit_gateway_id: tgw-0a1b2c3d4e5f60711, state: deleted}]}
  - modules: [ec2_transit_gateway_vpc_attachment, ec2_transit_gateway_vpc_attachment_info]
    find:
      transit_gateway: |-
        [.attachments, before | each | select(.transit_gateway_attachment_id) | live | ec2_id(.transit_gateway_id)]
        | unique[]
    sample:
      {attachments: [{transit_gateway_attachment_id: tgw-attach-0a1b2c3d4e5f60712,
       transit_gateway_id: tgw-0a1b2c3d4e5f60711}]}
    blank:
      {attachments: [{transit_gateway_attachment_id: tgw-attach-0a1b2c3d4e5f60712, state: deleted,
       transit_gateway_id: tgw-0a1b2c3d4e5f60711}]}
  - modules: [ec2_vpc_egress_igw]
    find:
      egress_gateway: 'ec2(.gateway_id)'
    sample: {gateway_id: eigw-0a1b2c3d4e5f60711}
  - modules: [ec2_vpc_nacl]
    find:
      network_acl:
        'ec2_id(.nacl_id // (.msg | strings | capture("Network ACL id .(?<id>acl-[0-9a-f]+). (succ|if not)").id))'
    sample: {changed: true, nacl_id: acl-0a1b2c3d4e5f60711}
  - modules: [ec2_vpc_nacl_info]
    find:
      network_acl: '.nacls | each | ec2(.nacl_id)'
    sample:
      {nacls: [{nacl_id: acl-0a1b2c3d4e5f60711, tags: {Name: web}}, {nacl_id: acl-0a1b2c3d4e5f60712,
       tags: {Name: web}}]}
  - modules: [ec2_vpc_peering]
    find:
      peering: 'select(.changed or .vpc_peering_connection) | ec2_id(.peering_id)'
    sample: {changed: true, peering_id: pcx-0a1b2c3d4e5f60711}
  - modules: [ec2_vpc_peering_info]
    find:
      peering: '.vpc_peering_connections | each | live | came_up | ec2(.vpc_peering_connection_id)'
    sample:
      {vpc_peering_connections: [{vpc_peering_connection_id: pcx-0a1b2c3d4e5f60711, tags: {Name: web}},
       {vpc_peering_connection_id: pcx-0a1b2c3d4e5f60712, tags: {Name: web}}]}
  - modules: [ec2_vpc_vgw]
    find:
      vpn_gateway: '.vgw | (objects | ec2(.id)), (strings | select(startswith("vgw-")) | {id: .})'
    sample: {vgw: {id: vgw-0a1b2c3d4e5f60711, state: available}}
  - modules: [ec2_vpc_vgw_info]
    find:
      vpn_gateway: '.virtual_gateways | each | live | ec2(.vpn_gateway_id)'
    sample:
      {virtual_gateways: [{vpn_gateway_id: vgw-0a1b2c3d4e5f60711, tags: {Name: web}},
       {vpn_gateway_id: vgw-0a1b2c3d4e5f60712, tags: {Name: web}}]}
  - modules: [ec2_vpc_vpn]
    find:
      vpn_connection: 'ec2(.vpn_connection_id)'
    sample: {vpn_connection_id: vpn-0a1b2c3d4e5f60711}
  - modules: [ec2_vpc_vpn_info]
    find:
      vpn_connection: '.vpn_connections | each | live | ec2(.vpn_connection_id)'
    sample:
      {vpn_connections: [{vpn_connection_id: vpn-0a1b2c3d4e5f60711, tags: {Name: web}},
       {vpn_connection_id: vpn-0a1b2c3d4e5f60712, tags: {Name: web}}]}
  - modules: [elb_classic_lb_info]
    find:
      classic_load_balancer: '.elbs | each | {id: .dns_name, name: .load_balancer_name}'
    sample: {elbs: [{load_balancer_name: web, dns_name: web-1234567890.us-east-1.elb.amazonaws.com}]}
  - modules: [s3_bucket_info]
    find:
      bucket: '.buckets | each | {id: .name}'
    sample: {buckets: [{name: acme-files}, {name: acme-logs}]}

ran:
  - versions: '>=12.0.0,<13.0.0'
    against: moto 5.2
    modules:
      [autoscaling_group, autoscaling_group_info, autoscaling_instance, autoscaling_instance_info, cloudformation,
       cloudformation_info, ec2_dedicated_host, ec2_dedicated_host_info, ec2_eip, ec2_eip_info, ec2_eni, ec2_eni_info,
       ec2_instance, ec2_instance_info, ec2_security_group, ec2_security_group_info, ec2_snapshot, ec2_spot_instance,
       ec2_spot_instance_info, ec2_tag, ec2_tag_info, ec2_transit_gateway, ec2_transit_gateway_info,
       ec2_transit_gateway_vpc_attachment, ec2_transit_gateway_vpc_attachment_info, ec2_vol, ec2_vpc_egress_igw,
       ec2_vpc_egress_igw_info, ec2_vpc_endpoint, ec2_vpc_endpoint_info, ec2_vpc_igw, ec2_vpc_igw_info, ec2_vpc_nacl,
       ec2_vpc_nacl_info, ec2_vpc_nat_gateway, ec2_vpc_nat_gateway_info, ec2_vpc_net, ec2_vpc_net_info, ec2_vpc_peering,
       ec2_vpc_peering_info, ec2_vpc_route_table, ec2_vpc_route_table_info, ec2_vpc_subnet, ec2_vpc_subnet_info,
       ec2_vpc_vgw, ec2_vpc_vgw_info, ec2_vpc_vpn, ec2_vpc_vpn_info, elb_application_lb, elb_application_lb_info,
       lambda, lambda_alias, lambda_event, lambda_info, rds_cluster, rds_cluster_info, rds_instance,
       rds_instance_snapshot, route53_info, route53_zone, s3_bucket, s3_bucket_info, s3_object, s3_object_info]
  - versions: '>=5.0.0,<6.0.0'
    against: moto 5.2
    modules:
      [autoscaling_group, autoscaling_group_info, cloudformation, cloudformation_info, ec2_eip, ec2_eip_info, ec2_eni,
       ec2_eni_info, ec2_instance, ec2_instance_info, ec2_security_group, ec2_security_group_info, ec2_snapshot,
       ec2_spot_instance, ec2_spot_instance_info, ec2_tag, ec2_tag_info, ec2_vol, ec2_vpc_endpoint,
       ec2_vpc_endpoint_info, ec2_vpc_igw, ec2_vpc_igw_info, ec2_vpc_nat_gateway, ec2_vpc_nat_gateway_info, ec2_vpc_net,
       ec2_vpc_net_info, ec2_vpc_route_table, ec2_vpc_subnet, ec2_vpc_subnet_info, elb_application_lb,
       elb_application_lb_info, lambda, lambda_alias, lambda_event, lambda_info, rds_cluster, rds_cluster_info,
       route53_info, route53_zone, s3_bucket, s3_object]

tasks:
  - modules: [rds_instance, rds_cluster]
    when: {state: [absent, terminated], wait: false}
    gives: varies
    because: The result names the database only if AWS has not finished removing it.
  - modules:
      [autoscaling_group, ec2_eni, ec2_snapshot, ec2_vol, ec2_vpc_igw, ec2_vpc_route_table, ec2_vpc_subnet, ec2_vpc_vpn,
       elb_application_lb, lambda, lambda_alias, rds_cluster, rds_cluster_snapshot, rds_instance, rds_instance_snapshot]
    when: {state: [absent, terminated]}
    gives: unnamed
    because: &removal The result of a removal does not name the resource.
  - modules: [rds_instance_snapshot]
    when: {source_db_snapshot_identifier|source_id|source_snapshot_id: '*'}
    gives: unnamed
    because: &copy The task copies a snapshot, and the result does not show that the source database still exists.
    result:
      {changed: true, dbi_resource_id: db-ABCDEFGHIJKLMNOPQRSTUVWXY1, snapshot_create_time: '2026-02-01T00:00:00+00:00',
       original_snapshot_create_time: '2026-01-01T00:00:00+00:00'}
  - modules: [rds_cluster_snapshot]
    when: {source_db_cluster_snapshot_identifier|source_id|source_snapshot_id: '*'}
    gives: unnamed
    because: *copy
    result:
      {changed: true, db_cluster_resource_id: cluster-ABCDEFGHIJKLMNOPQRSTUVWXY1,
       source_db_cluster_snapshot_arn: 'arn:aws:rds:us-east-1:123456789012:cluster-snapshot:nightly'}
  - modules: [rds_cluster_snapshot, rds_instance_snapshot]
    gives: varies
    because: The database is counted only when the task takes a new snapshot. An existing snapshot does not show that the database still exists.
  - {modules: [ec2_vpc_net], when: &absent {state: absent}, gives: unnamed, because: *removal, result: {changed: true, vpc: {}}}
  - {modules: [ec2_security_group], when: *absent, gives: unnamed, because: *removal, result: {changed: true, group_id: null}}
  - {modules: [ec2_vpc_endpoint], when: *absent, gives: unnamed, because: *removal, result: {changed: true, result: []}}
  - modules: [backup_vault]
    when: *absent
    gives: unnamed
    because: *removal
    result: {changed: true, exists: false, backupvault: {}}
  - modules: [elb_classic_lb]
    when: *absent
    gives: unnamed
    because: The result of a removal lacks the address by which the load balancer is counted.
    result: {changed: true, elb: {name: web, status: deleted, region: us-east-1}}
  - modules: [cloudformation]
    when: *absent
    gives: unnamed
    because: The result of a removal does not list the resources of the stack.
    result: {changed: true, events: [], log: [Stack does not exist.], output: Stack Deleted}
  - modules: [cloudformation_info]
    when: {all_facts: [null, false], stack_resources: [null, false]}
    gives: unnamed
    because: Without stack_resources or all_facts, the result does not list the resources of the stack.
    result: {changed: false, cloudformation: {web: {stack_description: {stack_name: web}}}}
  - modules: [ec2_spot_instance]
    when: *absent
    gives: unnamed
    because: The result of a cancelled request does not name its instance.
    result: {changed: true, msg: Cancelled Spot request sir-0a1b2c3d}
  - modules: [ec2_spot_instance]
    gives: varies
    because: The result names an instance only if AWS has fulfilled the request by then.
  - {modules: [ec2_eni], when: {instance_id: '*'}, gives: node}
  - modules: [ec2_eni]
    when: {eni_id|name: '*'}
    gives: varies
    because: An interface is counted as the instance that it is attached to, and this one may not be attached.
  - modules: [ec2_eni]
    gives: no-node
    because: An interface that is not attached to an instance does not count as a node.
    result: {changed: true, interface: {id: eni-0a1b2c3d4e5f60711, status: available}}
  - modules: [ec2_eip]
    when: {device_id: '*'}
    gives: invocation
    because: Only the task's arguments name the instance.
    result:
      changed: true
      public_ip: 192.0.2.1
      allocation_id: eipalloc-0a1b2c3d4e5f60711
      invocation: {module_args: {device_id: i-0a1b2c3d4e5f60711}}
  - modules: [ec2_eip]
    gives: no-node
    because: An address that the task does not assign to an instance does not count as a node.
    result: {changed: true, public_ip: 192.0.2.1, allocation_id: eipalloc-0a1b2c3d4e5f60711}
  - modules: [s3_bucket]
    when: *absent
    gives: invocation
    because: &bucket Only the task's arguments name the bucket.
    result: {changed: true, invocation: {module_args: {name: logs, state: absent}}}
  - modules: [s3_object]
    when: {mode: [get, getstr, list]}
    gives: invocation
    because: *bucket
    result: {changed: true, msg: GET operation complete, invocation: {module_args: {bucket: logs, mode: get}}}
  - {modules: [route53_info], when: {query: hosted_zone, hosted_zone_method: [null, list, list_by_name, details]}, gives: node}
  - modules: [route53_info]
    when: {query: '*'}
    gives: no-node
    because: Of the things that it can list, only hosted zones count as nodes.
    result: {changed: false, resource_record_sets: [{name: web.example., type: A}]}

unnamed:
  - because: Its result gives only the name of the scaling group, which other regions and accounts may use too.
    modules: [autoscaling_instance_refresh, autoscaling_instance_refresh_info]
  - because: Its result does not name the function.
    modules: [lambda_execute]
  - because: Its result does not name the resource that the tags belong to.
    modules: [backup_tag, backup_tag_info]
  - because: Its result does not have the member clusters' resource ids.
    modules: [rds_global_cluster_info]
  - because: A snapshot does not count as a node. The result names the snapshot's source volume or database, but that may have been deleted since.
    modules: [ec2_snapshot_info, rds_snapshot_info]

no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [iam_access_key, iam_access_key_info, iam_group, iam_instance_profile, iam_instance_profile_info,
       iam_managed_policy, iam_mfa_device_info, iam_password_policy, iam_policy, iam_policy_info, iam_role,
       iam_role_info, iam_user, iam_user_info, lambda_policy]
  - because: It only logs in, or reports who is logged in.
    modules: [aws_caller_info, sts_assume_role]
  - because: It works on DNS records or their health checks; only their zone can be a node.
    modules: [route53, route53_health_check]
  - because: It only lists what the provider offers, such as regions or sizes.
    modules:
      [aws_az_info, aws_region_info, ec2_ami_info, ec2_instance_type_info, ec2_vpc_endpoint_service_info,
       rds_engine_versions_info]
  - because: It reads the cloud's metadata about the inventory host itself.
    modules: [ec2_metadata_facts]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules: [ec2_key, ec2_key_info, kms_key, kms_key_info, route53_key_signing_key]
  - because: It works on a definition rather than a running resource, such as an image, a template or a group of settings.
    modules:
      [ec2_ami, ec2_import_image, ec2_import_image_info, ec2_launch_template, ec2_launch_template_info,
       ec2_placement_group, ec2_placement_group_info, ec2_vpc_dhcp_option, ec2_vpc_dhcp_option_info, lambda_layer,
       lambda_layer_info, rds_cluster_param_group, rds_cluster_param_group_info, rds_instance_param_group,
       rds_instance_param_group_info, rds_option_group, rds_option_group_info, rds_param_group, rds_subnet_group]
  - because: It works on backup plans or the record of their jobs, which do not count as nodes.
    modules: [backup_plan, backup_plan_info, backup_restore_job_info, backup_selection, backup_selection_info]
  - because: It works on logs, alarms or event rules, which do not count as nodes.
    modules:
      [cloudtrail, cloudtrail_info, cloudwatch_metric_alarm, cloudwatch_metric_alarm_info, cloudwatchevent_rule,
       cloudwatchlogs_log_group, cloudwatchlogs_log_group_info, cloudwatchlogs_log_group_metric_filter]
