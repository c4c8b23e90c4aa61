# Resources are identified as in amazon.aws.yml, so a module gives the same nodes before and after its move there.
versions: '>=5.0.0,<13.0.0'
extends: amazon.aws

queries:
  - modules: [api_gateway]
    find:
      rest_api: '{id: .api_id}'
    sample: {changed: true, api_id: a1b2c3d4e5}
  - modules: [api_gateway_info]
    find:
      rest_api: '.rest_apis | each | {id, name}'
    sample: {rest_apis: [{id: a1b2c3d4e5, name: shop}]}
  - modules: [api_gateway_domain]
    find:
      rest_api: '.response | each | .path_mappings | each | {id: .rest_api_id}'
    sample: {response: {domain: {domain_name: api.example.com}, path_mappings: [{rest_api_id: a1b2c3d4e5}]}}
  - modules: [batch_compute_environment]
    find:
      compute_environment: '.response | each | live | arn(.compute_environment_arn)'
    sample: {response: {compute_environment_arn: 'arn:aws:batch:us-east-1:123456789012:compute-environment/main'}}
  - modules: [batch_job_queue]
    find:
      job_queue: '.response | each | live | arn(.job_queue_arn)'
    sample: {response: {job_queue_arn: 'arn:aws:batch:us-east-1:123456789012:job-queue/main'}}
  # A distribution spreads requests over its origins. Its id is unique across AWS.
  - modules: [cloudfront_distribution]
    find:
      distribution: 'select(.arn) | {id, name: .domain_name}'
    sample: {id: E1A2B3C4D5E6F7, arn: 'arn:aws:cloudfront::123456789012:distribution/E1A2B3C4D5E6F7'}
  # A list has a distribution under its id and again under each alias.
  - modules: [cloudfront_distribution_info]
    find:
      distribution: |-
        [.cloudfront | objects
         | ((.distributions, .streaming_distributions, .distributions_by_web_acl_id | objects[]),
            (.summary | objects | .distributions, .streaming_distributions) | each | {id: .Id, name: .DomainName}),
           (.result | objects | {id: .DistributionId})]
        | unique_by(.id)[]
    sample: {cloudfront: {summary: {distributions: [{Id: E1A2B3C4D5E6F7, DomainName: d1.cloudfront.net}]}}}
    blank: {cloudfront: {summary: {distributions: [], origin_access_identities: [{Id: E7F6E5D4C3B2A1}]}}}
  - modules: [cloudfront_invalidation]
    find:
      distribution: '.location | strings | capture("/distribution/(?<id>[^/]+)/invalidation/")'
    sample: {location: 'https://cloudfront.amazonaws.com/2020-05-31/distribution/E1A2B3C4D5E6F7/invalidation/I1'}
  - modules: [codebuild_project]
    find:
      build_project: '.project | each | arn(.arn)'
    sample: {project: {arn: 'arn:aws:codebuild:us-east-1:123456789012:project/shop'}}
  - modules: [directconnect_gateway]
    find:
      direct_connect_gateway: '{id: .direct_connect_gateway_id, name: .direct_connect_gateway_name}'
    sample: {direct_connect_gateway_id: 5f294f92-bafb-4011-916d-9b0bec223a10, direct_connect_gateway_name: office}
  - modules: [directconnect_virtual_interface]
    find:
      direct_connect_gateway: 'select(.virtual_interface_state != "deleted") | {id: .direct_connect_gateway_id}'
    sample: {virtual_interface_id: dxvif-fgh1ab2c, direct_connect_gateway_id: 5f294f92-bafb-4011-916d-9b0bec223a10}
  - modules: [dynamodb_table, dynamodb_table_info]
    find:
      table: '.table | each | arn(.table_arn)'
    sample: {table: {table_arn: 'arn:aws:dynamodb:us-east-1:123456789012:table/orders'}}
  - modules: [ec2_carrier_gateway]
    find:
      carrier_gateway: 'ec2(.carrier_gateway_id)'
    sample: {carrier_gateway_id: cagw-0a1b2c3d4e5f60711}
  - modules: [ec2_carrier_gateway_info]
    find:
      carrier_gateway: '.carrier_gateways | each | live | ec2(.carrier_gateway_id)'
    sample:
      {carrier_gateways: [{carrier_gateway_id: cagw-0a1b2c3d4e5f60711, tags: {Name: web}},
       {carrier_gateway_id: cagw-0a1b2c3d4e5f60712, tags: {Name: web}}]}
    blank: {carrier_gateways: [{carrier_gateway_id: cagw-0a1b2c3d4e5f60711, state: deleted}]}
  - modules: [ec2_customer_gateway]
    find:
      customer_gateway: '.gateway | each | .customer_gateway | each | ec2(.customer_gateway_id)'
    sample: {gateway: {customer_gateway: {customer_gateway_id: cgw-0a1b2c3d4e5f60711}}}
  - modules: [ec2_customer_gateway_info]
    find:
      customer_gateway: '.customer_gateways | each | live | ec2(.customer_gateway_id)'
    sample:
      {customer_gateways: [{customer_gateway_id: cgw-0a1b2c3d4e5f60711, tags: {Name: web}},
       {customer_gateway_id: cgw-0a1b2c3d4e5f60712, tags: {Name: web}}]}
    blank: {customer_gateways: [{customer_gateway_id: cgw-0a1b2c3d4e5f60711, state: deleted}]}
  - modules: [ec2_win_password]
    find:
      instance: 'select(.win_password) | ec2_id(.invocation.module_args.instance_id)'
    sample: {win_password: secret, invocation: {module_args: {instance_id: i-0a1b2c3d4e5f60711}}}
  - modules: [ssm_inventory_info]
    find:
      instance: '.ssm_inventory | each | live | ec2_id(.instance_id | strings | select(test("^i-")))'
    sample: {ssm_inventory: {instance_id: i-0a1b2c3d4e5f60711}}
    blank: {ssm_inventory: {instance_id: i-0a1b2c3d4e5f60711, instance_status: Terminated}}
  - modules: [ecs_cluster]
    find:
      ecs_cluster: '.cluster | each | live | arn(.clusterArn)'
    sample: {cluster: {clusterArn: 'arn:aws:ecs:us-east-1:123456789012:cluster/main'}}
    blank: {cluster: {clusterArn: 'arn:aws:ecs:us-east-1:123456789012:cluster/main', status: INACTIVE}}
  - modules: [ecs_ecr]
    find:
      repository: '.repository | each | arn(.repositoryArn)'
    sample: {repository: {repositoryArn: 'arn:aws:ecr:us-east-1:123456789012:repository/shop'}}
  - modules: [ecs_service]
    find:
      ecs_service: '.service, .ansible_facts | each | live | arn(.serviceArn // .service_arn)'
    sample: {service: {serviceArn: 'arn:aws:ecs:us-east-1:123456789012:service/main/web'}}
    blank: {ansible_facts: {serviceArn: 'arn:aws:ecs:us-east-1:123456789012:service/main/web', status: INACTIVE}}
  - modules: [ecs_service_info]
    find:
      ecs_service: '.services | arrays[] | arn(strings, (objects | live | .serviceArn // .service_arn))'
    sample: {services: ['arn:aws:ecs:us-east-1:123456789012:service/main/web']}
    blank: {services: [{serviceArn: 'arn:aws:ecs:us-east-1:123456789012:service/main/web', status: INACTIVE}]}
  - modules: [ecs_task]
    find:
      ecs_task: '.task | arn(strings, (each | .taskArn // .task_arn))'
    sample: {task: [{taskArn: 'arn:aws:ecs:us-east-1:123456789012:task/main/0b69d5c0'}]}
  - modules: [efs, efs_info]
    find:
      file_system: '.efs | each | ec2(.file_system_id)'
    sample: {efs: {file_system_id: fs-0a1b2c3d4e5f60711, tags: {Name: shared}}}
  - modules: [eks_cluster]
    find:
      eks_cluster: 'arn(.arn)'
    sample: {arn: 'arn:aws:eks:us-east-1:123456789012:cluster/main'}
  # These are parts of a cluster. The machines of a node group are counted by the modules of EC2.
  - modules: [eks_fargate_profile, eks_nodegroup]
    find:
      eks_cluster: |-
        (.nodegroup | objects) // . | .nodegroup_arn // .fargate_profile_arn | strings
        | arn(sub(":(nodegroup|fargateprofile)/(?<cluster>[^/]+)/.*"; ":cluster/\(.cluster)"))
    sample: {nodegroup_arn: 'arn:aws:eks:us-east-1:123456789012:nodegroup/main/workers/a8c7'}
  - modules: [elasticache]
    find:
      cache: '.elasticache | each | .data | each | arn(.ARN)'
    sample: {elasticache: {data: {ARN: 'arn:aws:elasticache:us-east-1:123456789012:cluster:sessions'}}}
  - modules: [elasticache_info]
    find:
      cache: '.elasticache_clusters | each | arn(.arn)'
    sample: {elasticache_clusters: [{arn: 'arn:aws:elasticache:us-east-1:123456789012:cluster:sessions'}]}
  # A snapshot outlives its source, so only one that is being taken shows that the source exists.
  - modules: [elasticache_snapshot]
    find:
      cache: |-
        .snapshot | each | select(.snapshot_status == "creating") | (.cache_cluster_id | strings) as $cluster
        | arn(.arn | strings | sub(":snapshot:.*"; ":cluster:\($cluster)"))
    sample:
      {snapshot: {cache_cluster_id: sessions, snapshot_status: creating,
       arn: 'arn:aws:elasticache:us-east-1:123456789012:snapshot:nightly'}}
    blank:
      {snapshot: {cache_cluster_id: sessions, snapshot_status: deleting,
       arn: 'arn:aws:elasticache:us-east-1:123456789012:snapshot:nightly'}}
  - modules: [elb_network_lb]
    find:
      load_balancer: '(.load_balancer | objects) // . | arn(.load_balancer_arn) + {name: .load_balancer_name}'
    sample:
      {load_balancer: {load_balancer_name: web,
       load_balancer_arn: 'arn:aws:elasticloadbalancing:us-east-1:123456789012:loadbalancer/net/web/50dc6c495c0c9188'}}
  - modules: [elb_target_group]
    find:
      load_balancer: 'arn(.load_balancer_arns | arrays[]) | del(.name)'
    sample:
      {load_balancer_arns:
        ['arn:aws:elasticloadbalancing:us-east-1:123456789012:loadbalancer/app/web/50dc6c495c0c9188']}
  - modules: [elb_target_group_info]
    find:
      load_balancer: '.target_groups | each | arn(.load_balancer_arns | arrays[]) | del(.name)'
    sample:
      {target_groups: [{load_balancer_arns:
        ['arn:aws:elasticloadbalancing:us-east-1:123456789012:loadbalancer/app/web/50dc6c495c0c9188']}]}
  - modules: [kinesis_stream]
    find:
      stream: 'arn(.stream_arn)'
    sample: {stream_arn: 'arn:aws:kinesis:us-east-1:123456789012:stream/clicks'}
  - modules: [lightsail]
    find:
      lightsail_instance: '.instance | each | arn(.arn) + {name}'
    sample: {instance: {name: web, arn: 'arn:aws:lightsail:us-east-1:123456789012:Instance/244ad76f'}}
  - modules: [lightsail_snapshot]
    find:
      lightsail_instance:
        'select(.changed) | .instance_snapshot | each | arn(.from_instance_arn) + {name: .from_instance_name}'
    sample:
      {changed: true, instance_snapshot: {from_instance_name: web,
       from_instance_arn: 'arn:aws:lightsail:us-east-1:123456789012:Instance/244ad76f'}}
    blank:
      {changed: false, instance_snapshot: {from_instance_arn: 'arn:aws:lightsail:us-east-1:123456789012:Instance/244a'}}
  # In check mode these give a made-up id or name, or only echo the id.
  - modules: [mq_broker, mq_broker_info]
    find:
      broker: |-
        .broker | each | {id: (.broker_id // .BrokerId), name: (.broker_name // .BrokerName // .broker_arn)}
        | select(.id != "fakeId" and .name != "fakeName" and .name)
    sample: {broker: {broker_id: b-1234a5b6-78cd-901e-2fgh-3i45j6k178l9, broker_name: orders}}
  - modules: [msk_cluster]
    find:
      kafka_cluster: 'arn(first(.cluster_info, .response | each | .cluster_arn | strings)) | del(.name)'
    sample: {cluster_info: {cluster_arn: 'arn:aws:kafka:us-east-1:123456789012:cluster/events/abcd1234-2'}}
  - modules: [networkfirewall]
    find:
      network_firewall: 'first(.firewall, before | each | .firewall | each | arn(.firewall_arn))'
    sample: {firewall: {firewall: {firewall_arn: 'arn:aws:network-firewall:us-east-1:123456789012:firewall/edge'}}}
  - modules: [networkfirewall_info]
    find:
      network_firewall: '[.firewall_list, (.firewalls | each | .firewall) | each | arn(.firewall_arn)] | unique[]'
    sample: {firewalls: [{firewall: {firewall_arn: 'arn:aws:network-firewall:us-east-1:123456789012:firewall/edge'}}]}
  - modules: [opensearch]
    find:
      search_domain: 'arn(.arn)'
    sample: {arn: 'arn:aws:es:us-east-1:123456789012:domain/logs'}
  - modules: [opensearch_info]
    find:
      search_domain: '.domains | each | .domain_status | each | arn(.arn)'
    sample: {domains: [{domain_status: {arn: 'arn:aws:es:us-east-1:123456789012:domain/logs'}}]}
  - modules: [redshift]
    find:
      warehouse: '.cluster | each | {id: .url, name: .identifier}'
    sample: {cluster: {identifier: sales, url: sales.cg034hpkmmjt.us-east-1.redshift.amazonaws.com}}
  - modules: [redshift_info]
    find:
      warehouse: '.results | each | {id: (.endpoint | each | .address), name: .cluster_identifier}'
    sample:
      {results: [{cluster_identifier: sales,
       endpoint: {address: sales.cg034hpkmmjt.us-east-1.redshift.amazonaws.com}}]}
  - modules: [s3_cors]
    find:
      bucket: 'select(.rules) | {id: .name}'
    sample: {changed: true, name: acme-files, rules: [{allowed_methods: [GET]}]}
  - modules: [s3_lifecycle]
    find:
      bucket: 'select(.old_rules) | {id: .invocation.module_args.name}'
    sample: {rules: [], old_rules: [], invocation: {module_args: {name: acme-files}}}
  - modules: [s3_website]
    find:
      bucket: 'select(.index_document or .redirect_all_requests_to) | {id: .invocation.module_args.name}'
    sample: {index_document: {suffix: index.html}, invocation: {module_args: {name: acme-files}}}
  # With no files to send, it succeeds without asking for the bucket.
  - modules: [s3_sync]
    find:
      bucket: 'select(.uploads and (.filelist_initial | length > 0)) | {id: .invocation.module_args.bucket}'
    sample:
      {filelist_initial: [{chopped_path: index.html}], uploads: [], invocation: {module_args: {bucket: acme-files}}}
  - modules: [sns_topic]
    find:
      topic: 'arn(.sns_arn)'
    sample: {sns_arn: 'arn:aws:sns:us-east-1:123456789012:alerts'}
  - modules: [sns_topic_info]
    find:
      topic: '.result | arn(arrays[], (objects | .sns_topic.topic_arn))'
    sample: {result: ['arn:aws:sns:us-east-1:123456789012:alerts']}
  - modules: [sqs_queue]
    find:
      queue: 'arn(.queue_arn)'
    sample: {queue_arn: 'arn:aws:sqs:us-east-1:123456789012:orders'}
  - modules: [stepfunctions_state_machine]
    find:
      state_machine: 'arn(.state_machine_arn)'
    sample: {state_machine_arn: 'arn:aws:states:us-east-1:123456789012:stateMachine:orders'}
  - modules: [storagegateway_info]
    find:
      storage_gateway: '.gateways | each | arn(.gateway_arn) + {name: .gateway_name}'
    sample:
      {gateways: [{gateway_name: office,
       gateway_arn: 'arn:aws:storagegateway:us-east-1:123456789012:gateway/sgw-12A3456B'}]}
  - modules: [wafv2_web_acl, wafv2_web_acl_info]
    find:
      web_acl: 'arn(.arn) + {name}'
    sample: {name: edge, arn: 'arn:aws:wafv2:us-east-1:123456789012:regional/webacl/edge/a1b2c3d4'}
  - modules: [waf_web_acl, waf_info]
    versions: '>=5.0.0,<6.0.0'
    find:
      web_acl: '.web_acl, .wafs | each | {id: .web_acl_id, name}'
    sample: {web_acl: {name: edge, web_acl_id: 5f294f92-bafb-4011-916d-9b0bec223a10}, wafs: []}

  # These have since moved to amazon.aws.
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
  - modules: [ec2_vpc_peer]
    find:
      peering: 'select(.changed or .vpc_peering_connection) | ec2_id(.peering_id)'
    sample: {changed: true, peering_id: pcx-0a1b2c3d4e5f60711}
  - modules: [ec2_vpc_peering_info]
    find:
      peering: '.vpc_peering_connections | each | live | came_up | ec2(.vpc_peering_connection_id)'
    sample:
      {vpc_peering_connections: [{vpc_peering_connection_id: pcx-0a1b2c3d4e5f60711, tags: {Name: web}},
       {vpc_peering_connection_id: pcx-0a1b2c3d4e5f60712, tags: {Name: web}}]}
    blank: {vpc_peering_connections: [{vpc_peering_connection_id: pcx-0a1b2c3d4e5f60711, status: {code: expired}}]}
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
    blank: {virtual_gateways: [{vpn_gateway_id: vgw-0a1b2c3d4e5f60711, state: deleted}]}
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
    blank: {vpn_connections: [{vpn_connection_id: vpn-0a1b2c3d4e5f60711, state: deleted}]}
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
      [api_gateway_info, cloudfront_distribution, cloudfront_distribution_info, cloudfront_invalidation,
       codebuild_project, dynamodb_table_info, ec2_carrier_gateway, ec2_carrier_gateway_info, ec2_customer_gateway,
       ec2_customer_gateway_info, ecs_cluster, ecs_ecr, ecs_service, ecs_service_info, eks_cluster, eks_fargate_profile,
       eks_nodegroup, elasticache, elasticache_info, elb_network_lb, elb_target_group, elb_target_group_info,
       kinesis_stream, mq_broker, mq_broker_info, networkfirewall, networkfirewall_info, opensearch, redshift_info,
       s3_cors, s3_lifecycle, s3_sync, s3_website, sns_topic, sns_topic_info, sqs_queue, stepfunctions_state_machine,
       wafv2_web_acl, wafv2_web_acl_info]
  - versions: '>=5.0.0,<6.0.0'
    against: moto 5.2
    modules:
      [codebuild_project, ec2_customer_gateway, ec2_customer_gateway_info, ec2_transit_gateway,
       ec2_transit_gateway_info, ec2_transit_gateway_vpc_attachment, ec2_transit_gateway_vpc_attachment_info,
       ec2_vpc_egress_igw, ec2_vpc_nacl, ec2_vpc_nacl_info, ec2_vpc_peer, ec2_vpc_peering_info, ec2_vpc_vgw,
       ec2_vpc_vgw_info, ec2_vpc_vpn, ec2_vpc_vpn_info, ecs_cluster, ecs_ecr, ecs_service, ecs_service_info,
       eks_cluster, eks_fargate_profile, eks_nodegroup, elasticache, elasticache_info, elb_network_lb, elb_target_group,
       elb_target_group_info, kinesis_stream, networkfirewall, networkfirewall_info, redshift_info, s3_bucket_info,
       s3_cors, s3_lifecycle, s3_sync, s3_website, sns_topic, sns_topic_info, sqs_queue, wafv2_web_acl,
       wafv2_web_acl_info]

unnamed:
  - because: Its result gives only the name of the scaling group, which other regions and accounts may use too.
    modules:
      [autoscaling_complete_lifecycle_action, autoscaling_instance_refresh, autoscaling_instance_refresh_info,
       autoscaling_lifecycle_hook, autoscaling_policy, autoscaling_scheduled_action]
  - because: Its result gives only the name of what it works on, which other regions and accounts may use too.
    modules:
      [application_autoscaling_policy, codepipeline, dynamodb_ttl, ecs_attribute, ecs_tag, elb_instance,
       lightsail_static_ip, redshift_cross_region_snapshots]
  - because: Its result does not name the bucket.
    modules: [s3_bucket_notification, s3_logging, s3_metrics_configuration]
  - because: Its result does not name the load balancer.
    modules: [elb_target, elb_target_info]
  - because: It works on a part or a setting of a resource, and its result does not name that resource.
    modules: [ec2_snapshot_copy, efs_tag, mq_user, mq_user_info, wafv2_resources, wafv2_resources_info]
  - because: Its result does not list the stacks' resources.
    modules: [cloudformation_stack_set]
  - because: No device type fits a leased line or a data pipeline, so it is not counted.
    modules:
      [data_pipeline, directconnect_confirm_connection, directconnect_connection, directconnect_link_aggregation_group]

no-node:
  - because: It works on a repository of source code, which does not count as a node.
    modules: [codecommit_repository]
  - because: It starts or stops one run of a workflow, which does not count as a node.
    modules: [stepfunctions_state_machine_execution]
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [accessanalyzer_validate_policy_info, cloudfront_origin_access_identity, iam_access_key, iam_access_key_info,
       iam_group, iam_managed_policy, iam_mfa_device_info, iam_password_policy, iam_role, iam_role_info,
       iam_saml_federation, iam_server_certificate, iam_server_certificate_info, ses_identity, ses_identity_policy]
  - because: It only logs in, or reports who is logged in.
    modules: [sts_assume_role, sts_session_token]
  - because: It sends a message.
    modules: [sns]
  - because: It waits for DNS records; only their zone can be a node.
    modules: [route53_wait]
  - because: It only lists what the provider offers, such as regions or sizes.
    modules: [aws_region_info]
  - because: It works on keys, certificates, secrets or stored values, which do not count as nodes.
    modules: [acm_certificate, acm_certificate_info, cloudformation_exports_info, secretsmanager_secret, ssm_parameter]
  - because: It works on a definition rather than a running resource, such as an image, a template or a group of settings.
    modules:
      [autoscaling_launch_config, autoscaling_launch_config_find, autoscaling_launch_config_info, batch_job_definition,
       dms_endpoint, dms_replication_subnet_group, ec2_ami_copy, ec2_launch_template, ec2_placement_group,
       ec2_placement_group_info, ecs_taskdefinition, ecs_taskdefinition_info, elasticache_parameter_group,
       elasticache_subnet_group, elasticbeanstalk_app, glue_connection, glue_crawler, glue_job, inspector_target,
       mq_broker_config, msk_config, redshift_subnet_group]
  - because: It works on standalone rules or policies, which do not count as nodes.
    modules:
      [cloudfront_response_headers_policy, networkfirewall_policy, networkfirewall_policy_info,
       networkfirewall_rule_group, networkfirewall_rule_group_info, ses_rule_set, waf_condition, waf_rule, wafv2_ip_set,
       wafv2_ip_set_info, wafv2_rule_group, wafv2_rule_group_info]
  - because: It sets how an account's configuration is recorded and audited.
    modules:
      [config_aggregation_authorization, config_aggregator, config_delivery_channel, config_recorder, config_rule]

tasks:
  - modules:
      [api_gateway_domain, batch_job_queue, cloudfront_distribution, codebuild_project, directconnect_gateway,
       directconnect_virtual_interface, dynamodb_table, ec2_carrier_gateway, ec2_customer_gateway, ec2_vpc_vpn, efs,
       eks_cluster, elb_network_lb, kinesis_stream, opensearch, waf_web_acl]
    when: {state: absent}
    gives: unnamed
    because: &removal The result of a removal does not name the resource.
  - {modules: [wafv2_web_acl], when: {state: absent, rules: null}, gives: unnamed, because: *removal}
  - {modules: [redshift], when: {command: delete}, gives: unnamed, because: *removal}
  - modules: [eks_fargate_profile, eks_nodegroup]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the cluster.
  - modules: [s3_cors, s3_website]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the bucket.
  - modules: [ecs_ecr, sqs_queue]
    when: {state: absent}
    gives: unnamed
    because: &no-arn The result of a removal gives the name, but not the ARN.
    result: {changed: true, name: orders}
  - modules: [elasticache]
    when: {state: absent, wait: [null, true]}
    gives: unnamed
    because: *no-arn
    result: {changed: true, elasticache: {name: sessions, status: gone}}
  - modules: [elasticache_snapshot, lightsail_snapshot]
    when: {state: [absent, copy]}
    gives: unnamed
    because: A snapshot does not count as a node. The result names the snapshot's source, but that may have been deleted since.
    result: {changed: true, instance: {from_instance_arn: 'arn:aws:lightsail:us-east-1:123456789012:Instance/244a'}}
  - modules: [elasticache_snapshot, lightsail_snapshot]
    gives: varies
    because: The snapshot's source is counted only when the task takes a new snapshot. An existing snapshot does not show that its source still exists.
  - modules: [cloudfront_distribution_info]
    when: {origin_access_identity|origin_access_identity_config|list_origin_access_identities: true}
    gives: varies
    because: Access identities do not count as nodes, so the task counts only if it asks for distributions too.
  - modules: [directconnect_virtual_interface]
    when: {direct_connect_gateway_id: null}
    gives: varies
    because: An interface is counted as its Direct Connect gateway, and this one may not have a gateway.
  - modules: [ec2_vpc_nacl]
    when: {state: absent}
    gives: unnamed
    because: When the task removes the resource, the result has its id only as a dictionary key, which the query does not read.
    result: {changed: true, nacl_id: {acl-0a1b2c3d4e5f60711: Successfully deleted}}
  - modules: [redshift]
    when: {command: create, wait: [null, false]}
    gives: varies
    because: A cluster is identified by its address, and a new cluster has no address yet unless the task waits for it.
  - modules: [elb_target_group]
    when: {state: absent}
    gives: no-node
    because: A target group is counted as its load balancer, and it can be removed only when no load balancer uses it.
  - {modules: [elb_target_group_info], when: {load_balancer_arn: '*'}, gives: node}
  - modules: [elb_target_group, elb_target_group_info]
    gives: varies
    because: A target group counts only while a load balancer uses it.
  - modules: [ssm_inventory_info]
    when: {instance_id: 'mi-*'}
    gives: unnamed
    because: The query counts EC2 instances, and this machine is outside EC2.
    result: {changed: false, ssm_inventory: {instance_id: mi-0a1b2c3d4e5f60711}}
  - modules: [ec2_win_password]
    gives: invocation
    because: Only the task's arguments name the instance.
    result: {changed: false, win_password: secret, invocation: {module_args: {instance_id: i-0a1b2c3d4e5f60711}}}
  - modules: [s3_lifecycle]
    gives: invocation
    because: &asked Only the task's arguments name the bucket.
    result: {changed: true, rules: [], old_rules: [], invocation: {module_args: {name: acme-files}}}
  - modules: [s3_website]
    gives: invocation
    because: *asked
    result: {changed: true, index_document: {suffix: index.html}, invocation: {module_args: {name: acme-files}}}
  - modules: [s3_sync]
    gives: invocation
    because: *asked
    result:
      {filelist_initial: [{chopped_path: index.html}], uploads: [], invocation: {module_args: {bucket: acme-files}}}
