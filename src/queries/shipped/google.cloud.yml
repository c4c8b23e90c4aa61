# A resource is named //SERVICE.googleapis.com/PATH, after Google's full resource names, without the host and API
# version of a selfLink, which vary. Compute Engine's numeric ids are not used, since a part gives only its node's path.
# So a resource that is deleted and made again under its name stays one node.
# A delete returns nothing of the resource, and only the _info modules run in check mode.
# The collection's extensions/audit/taxonomy.jq is no query file: AWX never reads it.
versions: '>=1.1.3,<2.0.0'
facts: {infra_type: public_cloud, platform: gcp}
defs:
  # A module returns the resource itself, and its _info twin a list of them.
  each: 'def each: if has("resources") then .resources | arrays | .[] | objects else . end;'
  full: |
    def full($service):
      strings | scan("(?:^|/)(projects/.+)")[0] | {id: "//\($service).googleapis.com/\(.)", name: split("/")[-1]};
  compute: 'def compute: full("compute");'
  named: |
    def named($service; $collection; $id):
      select($id | strings | length > 0) | {id: "//\($service).googleapis.com/\($collection)/\($id)", name};
  typed: |
    def typed: . + ({
      instances: {type: "virtual_machine", bucket: "compute"},
      forwardingRules: {type: "load_balancer", bucket: "networking"},
      routers: {type: "router", bucket: "networking"},
      targetVpnGateways: {type: "gateway", bucket: "networking"}
    }[.id | split("/")[-2]] | objects);
  # A part's name begins with that of its node.
  vertex: |
    def vertex($collection):
      strings | scan("^projects/[^/]+/locations/[^/]+/\($collection)/[^/]+") | full("aiplatform");
  # The modules for Spanner and Bigtable cut the name of what exists already down to its last word, so then only the
  # arguments give the project. The `id` has no project, as committed queries may go by it.
  instance_of: |
    def instance_of($service; asked): ((.invocation.module_args | objects) // {}) as $task
      | each | select(.state | strings) | .name | strings
      | if test("/") then . else $task | "projects/\(.project | strings)/instances/\(asked | strings)" end
      | scan("^projects/[^/]+/instances/[^/]+") | full($service)
      | {path: .id} + named($service; "instances"; .name);
kinds:
  resource: {name: '.id[-255:]'}
  instance: {name: '(.path // .id)', identity: '{id: (.path // .id)}'}
queries:
  - modules: [gcp_compute_instance, gcp_compute_instance_info]
    type: virtual_machine
    find: {resource: 'each | .selfLink | compute'}
    sample: {selfLink: 'https://www.googleapis.com/compute/v1/projects/p/zones/us-east1-b/instances/web', name: web}
  - modules:
      [gcp_compute_instance_group_manager, gcp_compute_instance_group_manager_info,
       gcp_compute_region_instance_group_manager, gcp_compute_region_instance_group_manager_info]
    type: auto_scaling_group
    find: {resource: 'each | .selfLink | compute'}
    sample:
      selfLink: 'https://www.googleapis.com/compute/v1/projects/p/zones/us-east1-b/instanceGroupManagers/web'
      name: web
  - modules:
      [gcp_compute_autoscaler, gcp_compute_autoscaler_info, gcp_compute_region_autoscaler,
       gcp_compute_region_autoscaler_info]
    type: auto_scaling_group
    find: {resource: 'each | .target | compute'}
    sample:
      name: load
      target: 'https://www.googleapis.com/compute/v1/projects/p/zones/us-east1-b/instanceGroupManagers/web'
  - modules: [gcp_compute_node_group, gcp_compute_node_group_info]
    type: hypervisor
    find: {resource: 'each | .selfLink | compute'}
    sample:
      selfLink: 'https://www.googleapis.com/compute/v1/projects/p/zones/us-east1-b/nodeGroups/hosts'
      name: hosts
  - modules: [gcp_compute_disk, gcp_compute_disk_info, gcp_compute_region_disk, gcp_compute_region_disk_info]
    type: block_storage
    find: {resource: 'each | .selfLink | compute'}
    sample: {selfLink: 'https://www.googleapis.com/compute/v1/projects/p/zones/us-east1-b/disks/data', name: data}
  # The run that takes a snapshot returns the disk, as that is the target of the operation. Later runs return the
  # snapshot, which outlives its disk.
  - modules: [gcp_compute_snapshot]
    type: block_storage
    find: {resource: 'select(.kind == "compute#disk") | .selfLink | compute'}
    sample:
      kind: 'compute#disk'
      selfLink: &disk 'https://www.googleapis.com/compute/v1/projects/p/zones/us-east1-b/disks/data'
    blank: {changed: true, kind: 'compute#snapshot', sourceDisk: *disk}
  - modules: [gcp_compute_network, gcp_compute_network_info]
    type: vpc
    find: {resource: 'each | .selfLink | compute'}
    sample: {selfLink: 'https://www.googleapis.com/compute/v1/projects/p/global/networks/net', name: net}
  # Each of these is one rule of a network, not a firewall or a table of its own.
  - modules: [gcp_compute_firewall, gcp_compute_firewall_info, gcp_compute_route, gcp_compute_route_info]
    type: vpc
    find: {resource: 'each | .network | compute'}
    sample: {name: ssh, network: 'https://www.googleapis.com/compute/v1/projects/p/global/networks/net'}
  - modules: [gcp_compute_subnetwork, gcp_compute_subnetwork_info]
    type: subnet
    find: {resource: 'each | .selfLink | compute'}
    sample:
      selfLink: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/subnetworks/front'
      name: front
  - modules: [gcp_compute_router, gcp_compute_router_info]
    type: router
    find: {resource: 'each | .selfLink | compute'}
    sample: {selfLink: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/routers/edge', name: edge}
  - modules: [gcp_compute_interconnect_attachment, gcp_compute_interconnect_attachment_info]
    type: router
    find: {resource: 'each | .router | compute'}
    sample: {name: office, router: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/routers/edge'}
  - modules: [gcp_compute_vpn_tunnel, gcp_compute_vpn_tunnel_info]
    type: vpn
    find: {resource: 'each | .selfLink | compute'}
    sample:
      selfLink: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/vpnTunnels/office'
      name: office
  - modules:
      [gcp_compute_target_vpn_gateway, gcp_compute_target_vpn_gateway_info, gcp_compute_external_vpn_gateway,
       gcp_compute_external_vpn_gateway_info]
    type: gateway
    find: {resource: 'each | .selfLink | compute'}
    sample:
      selfLink: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/targetVpnGateways/vpn'
      name: vpn
  # A load balancer is no object in Compute Engine, so its front end stands for it. Other forwarding rules lead to a VPN
  # gateway, one machine or a private service.
  - modules:
      [gcp_compute_forwarding_rule, gcp_compute_forwarding_rule_info, gcp_compute_global_forwarding_rule,
       gcp_compute_global_forwarding_rule_info]
    find:
      resource: >-
        each | if (.loadBalancingScheme // "") == "" or ("\(.target)" | test("/targetVpnGateways/|/targetInstances/"))
        then .target else .selfLink end | compute | typed
    sample:
      name: web
      selfLink: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/forwardingRules/web'
      loadBalancingScheme: EXTERNAL
      target: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/targetPools/web'
  # An address counts the node that uses it, so none while it is only reserved. It does not tell whether a forwarding
  # rule is that of a load balancer.
  - modules:
      [gcp_compute_address, gcp_compute_address_info, gcp_compute_global_address, gcp_compute_global_address_info]
    find: {resource: 'each | .users[]? | compute | typed | select(.type != "load_balancer")'}
    sample:
      name: www
      selfLink: 'https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/addresses/www'
      users: ['https://www.googleapis.com/compute/v1/projects/p/zones/us-east1-b/instances/web']
    blank: {users: ['https://www.googleapis.com/compute/v1/projects/p/regions/us-east1/forwardingRules/vpn-esp']}
  - modules: [gcp_container_cluster, gcp_container_cluster_info]
    type: container
    find: {resource: 'each | select(.selfLink) | named("container"; "clusters"; .id)'}
    sample:
      name: k8s
      id: '5f0c1e9ab2d34c7d'
      selfLink: 'https://container.googleapis.com/v1/projects/p/zones/us-east1-b/clusters/k8s'
  - modules: [gcp_container_node_pool, gcp_container_node_pool_info]
    type: auto_scaling_group
    find: {resource: 'each | .selfLink | strings | sub("/zones/"; "/locations/") | full("container")'}
    sample:
      name: pool
      selfLink: 'https://container.googleapis.com/v1/projects/p/zones/us-east1-b/clusters/k8s/nodePools/pool'
  - modules: [gcp_cloudfunctions_cloud_function, gcp_cloudfunctions_cloud_function_info]
    type: serverless_function
    find: {resource: 'each | .name | full("cloudfunctions")'}
    sample: {name: projects/p/locations/us-east1/functions/resize}
  - modules: [gcp_tpu_node, gcp_tpu_node_info]
    type: virtual_machine
    find: {resource: 'each | .name | full("tpu")'}
    sample: {name: projects/p/locations/us-east1-b/nodes/train}
  - modules: [gcp_colab_runtime, gcp_colab_runtime_info]
    type: virtual_machine
    find: {resource: 'each | .name | full("aiplatform")'}
    sample: {name: projects/p/locations/us-east1/notebookRuntimes/lab}
  - modules:
      [gcp_vertexai_endpoint, gcp_vertexai_endpoint_info, gcp_vertexai_index_endpoint, gcp_vertexai_index_endpoint_info]
    type: api_endpoint
    find: {resource: 'each | .name | full("aiplatform")'}
    sample: {name: projects/p/locations/us-east1/endpoints/42}
  # With an endpoint that exists already, `name` is only its number.
  - modules: [gcp_vertexai_endpoint_with_model_garden_deployment]
    type: api_endpoint
    find: {resource: '.endpoint // .name | vertex("endpoints")'}
    sample: {name: '42', endpoint: projects/7/locations/us-east1/endpoints/42}
  - modules: [gcp_vertexai_deployment_resource_pool, gcp_vertexai_deployment_resource_pool_info]
    type: auto_scaling_group
    find: {resource: 'each | .name | vertex("deploymentResourcePools")'}
    sample: {name: projects/7/locations/us-east1/deploymentResourcePools/shared}
  - modules: [gcp_vertexai_reasoning_engine, gcp_vertexai_reasoning_engine_info]
    type: serverless_function
    find: {resource: 'each | .name | vertex("reasoningEngines")'}
    sample: {name: projects/7/locations/us-east1/reasoningEngines/42}
  - modules:
      [gcp_vertexai_feature_online_store, gcp_vertexai_feature_online_store_featureview,
       gcp_vertexai_feature_online_store_featureview_info, gcp_vertexai_feature_online_store_info,
       gcp_vertexai_featurestore, gcp_vertexai_featurestore_entitytype, gcp_vertexai_featurestore_entitytype_feature,
       gcp_vertexai_featurestore_entitytype_feature_info, gcp_vertexai_featurestore_entitytype_info,
       gcp_vertexai_featurestore_info]
    type: database_nosql
    find: {resource: 'each | .name | vertex("feature(?:OnlineS|s)tores")'}
    sample: {name: projects/7/locations/us-east1/featurestores/shop/entityTypes/customer}
  # A zone does not name its project.
  - modules: [gcp_dns_managed_zone, gcp_dns_managed_zone_info]
    type: dns_service
    find: {resource: 'each | select(.dnsName) | named("dns"; "managedZones"; .id)'}
    sample: {name: example, id: '6130519846297512345', dnsName: example.com.}
  - modules: [gcp_storage_bucket]
    type: object_storage
    find: {resource: 'each | select(.kind == "storage#bucket") | named("storage"; "buckets"; .name)'}
    sample: {kind: 'storage#bucket', name: files}
  - modules: [gcp_storage_object]
    type: object_storage
    find:
      resource: >-
        each | .bucket | objects | .name | strings | ltrimstr("/b/") | {name: .} | named("storage"; "buckets"; .name)
    sample: {bucket: {name: /b/files}, storage_class: STANDARD}
  - modules: [gcp_filestore_instance, gcp_filestore_instance_info]
    type: file_storage
    find: {resource: 'each | .name | full("file")'}
    sample: {name: projects/p/locations/us-east1-b/instances/home}
  - modules: [gcp_sql_instance, gcp_sql_instance_info]
    type: database_relational
    find: {resource: 'each | "projects/\(.project | strings)/instances/\(.name | strings)" | full("cloudsql")'}
    sample: {name: db, project: p}
  - modules: [gcp_sql_database, gcp_sql_database_info]
    type: database_relational
    find: {resource: 'each | "projects/\(.project | strings)/instances/\(.instance | strings)" | full("cloudsql")'}
    sample: {name: shop, instance: db, project: p}
  # A backup spells its cluster's name with the project's number, so the uid is used.
  - modules: [gcp_alloydb_cluster, gcp_alloydb_cluster_info]
    type: database_relational
    find: {resource: 'each | named("alloydb"; "clusters"; .uid)'}
    sample: {name: projects/p/locations/us-east1/clusters/db, uid: c5d1a0de-7c1b}
  # A backup outlives its cluster, so it counts that only when it is taken.
  - modules: [gcp_alloydb_backup]
    type: database_relational
    find: {resource: 'select(.changed) | {uid: .clusterUid, name: .clusterName} | named("alloydb"; "clusters"; .uid)'}
    sample: {changed: true, clusterName: projects/42/locations/us-east1/clusters/db, clusterUid: c5d1a0de-7c1b}
    blank: {changed: false, clusterName: projects/42/locations/us-east1/clusters/db, clusterUid: c5d1a0de-7c1b}
  - modules: [gcp_alloydb_instance, gcp_alloydb_instance_info]
    type: database_relational
    find: {resource: 'each | named("alloydb"; "instances"; .uid)'}
    sample: {name: projects/p/locations/us-east1/clusters/db/instances/main, uid: e07b33f1-9a42}
  - modules: [gcp_spanner_instance, gcp_spanner_instance_info]
    type: database_relational
    find: {instance: 'instance_of("spanner"; .name)'}
    sample: {name: projects/p/instances/db, state: READY}
  - modules: [gcp_spanner_database, gcp_spanner_database_info]
    type: database_relational
    find: {instance: 'instance_of("spanner"; .instance.name?)'}
    sample: {name: projects/p/instances/db/databases/shop, state: READY}
  - modules: [gcp_bigtable_instance, gcp_bigtable_instance_info]
    type: database_nosql
    find: {instance: 'instance_of("bigtableadmin"; .name)'}
    sample: {name: projects/p/instances/wide, state: READY}
  - modules: [gcp_redis_instance, gcp_redis_instance_info]
    type: database_cache
    find: {resource: 'each | .name | full("redis")'}
    sample: {name: projects/p/locations/us-east1/instances/cache}
  - modules: [gcp_bigquery_dataset, gcp_bigquery_dataset_info]
    type: data_warehouse
    find:
      resource: >-
        each | .datasetReference | objects | "projects/\(.projectId | strings)/datasets/\(.datasetId | strings)" |
        full("bigquery")
    sample: {datasetReference: {projectId: p, datasetId: sales}}
  - modules: [gcp_bigquery_table, gcp_bigquery_table_info]
    type: data_warehouse
    find:
      resource: >-
        each | .tableReference | objects | "projects/\(.projectId | strings)/datasets/\(.datasetId | strings)" |
        full("bigquery")
    sample: {tableReference: {projectId: p, datasetId: sales, tableId: orders}}
  - modules: [gcp_pubsub_topic, gcp_pubsub_topic_info]
    type: message_queue
    find: {resource: 'each | .name | full("pubsub")'}
    sample: {name: projects/p/topics/news}
  - modules: [gcp_pubsub_subscription, gcp_pubsub_subscription_info]
    type: message_queue
    find: {resource: 'each | .topic | full("pubsub")'}
    sample: {name: projects/p/subscriptions/all, topic: projects/p/topics/news}
  - modules: [gcp_cloudtasks_queue, gcp_cloudtasks_queue_info]
    type: message_queue
    find: {resource: 'each | .name | full("cloudtasks")'}
    sample: {name: projects/p/locations/us-east1/queues/orders}
ran:
  - versions: '>=1.1.3,<2.0.0'
    against: a small server of ours that follows Google's REST references
    modules:
      [gcp_compute_disk, gcp_compute_disk_info, gcp_compute_firewall, gcp_compute_firewall_info,
       gcp_compute_forwarding_rule, gcp_compute_forwarding_rule_info, gcp_compute_instance, gcp_compute_instance_info,
       gcp_compute_network, gcp_compute_network_info, gcp_compute_router, gcp_compute_router_info, gcp_compute_snapshot,
       gcp_compute_subnetwork, gcp_compute_subnetwork_info, gcp_compute_target_vpn_gateway,
       gcp_compute_target_vpn_gateway_info, gcp_pubsub_subscription, gcp_pubsub_subscription_info, gcp_pubsub_topic,
       gcp_pubsub_topic_info, gcp_redis_instance, gcp_redis_instance_info, gcp_spanner_database,
       gcp_spanner_database_info, gcp_spanner_instance, gcp_spanner_instance_info, gcp_sql_database,
       gcp_sql_database_info, gcp_sql_instance, gcp_sql_instance_info, gcp_storage_bucket]
unnamed:
  - because: It works on a part of a load balancer, and its result does not name the load balancer's forwarding rule.
    modules:
      [gcp_compute_backend_bucket, gcp_compute_backend_bucket_info, gcp_compute_backend_service,
       gcp_compute_backend_service_info, gcp_compute_network_endpoint_group, gcp_compute_network_endpoint_group_info,
       gcp_compute_region_backend_service, gcp_compute_region_backend_service_info,
       gcp_compute_region_target_http_proxy, gcp_compute_region_target_http_proxy_info,
       gcp_compute_region_target_https_proxy, gcp_compute_region_target_https_proxy_info, gcp_compute_region_url_map,
       gcp_compute_region_url_map_info, gcp_compute_target_http_proxy, gcp_compute_target_http_proxy_info,
       gcp_compute_target_https_proxy, gcp_compute_target_https_proxy_info, gcp_compute_target_pool,
       gcp_compute_target_pool_info, gcp_compute_target_ssl_proxy, gcp_compute_target_ssl_proxy_info,
       gcp_compute_target_tcp_proxy, gcp_compute_target_tcp_proxy_info, gcp_compute_url_map, gcp_compute_url_map_info]
  - because: Its result names the machine that gets the traffic, but does not show that the machine exists.
    modules: [gcp_compute_target_instance, gcp_compute_target_instance_info]
  - because: It lists snapshots or backups, and does not show whether their disks or clusters still exist.
    modules: [gcp_alloydb_backup_info, gcp_compute_snapshot_info]
  - because: Its result does not name the endpoint that serves the index.
    modules: [gcp_vertexai_index_endpoint_deployed_index]
  - because: It works on a service for machine learning, for which there is no standard device type.
    modules:
      [gcp_mlengine_model, gcp_mlengine_model_info, gcp_mlengine_version, gcp_mlengine_version_info,
       gcp_vertexai_index, gcp_vertexai_index_info, gcp_vertexai_metadata_store, gcp_vertexai_metadata_store_info,
       gcp_vertexai_tensorboard, gcp_vertexai_tensorboard_info]
  - because: Its result does not name the application.
    modules: [gcp_appengine_firewall_rule, gcp_appengine_firewall_rule_info]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [gcp_alloydb_user, gcp_alloydb_user_info, gcp_iam_role, gcp_iam_role_info, gcp_iam_service_account,
       gcp_iam_service_account_info, gcp_iam_service_account_key, gcp_sql_user, gcp_sql_user_info,
       gcp_storage_bucket_access_control, gcp_storage_default_object_acl]
  - because: It works on DNS records; only their zone can be a node.
    modules: [gcp_dns_resource_record_set, gcp_dns_resource_record_set_info]
  - because: It only lists what the provider offers, such as regions or sizes.
    modules: [gcp_serviceusage_service_info]
  - because: It switches an API of a project on or off.
    modules: [gcp_serviceusage_service]
  - because: It works on a project or a list that only organises resources.
    modules:
      [gcp_compute_instance_group, gcp_compute_instance_group_info, gcp_resourcemanager_project,
       gcp_resourcemanager_project_info]
  - because: It works on keys, certificates, secrets or settings, which do not count as nodes.
    modules:
      [gcp_compute_ssl_certificate, gcp_compute_ssl_certificate_info, gcp_kms_crypto_key, gcp_kms_crypto_key_info,
       gcp_kms_key_ring, gcp_kms_key_ring_info, gcp_parameter_manager, gcp_runtimeconfig_config,
       gcp_runtimeconfig_config_info, gcp_runtimeconfig_variable, gcp_runtimeconfig_variable_info, gcp_secret_manager,
       gcp_sql_ssl_cert, gcp_vertexai_rag_engine_config]
  - because: It works on images, templates or other definitions, which do not run.
    modules:
      [gcp_colab_runtime_template, gcp_colab_runtime_template_info, gcp_compute_health_check,
       gcp_compute_health_check_info, gcp_compute_http_health_check, gcp_compute_http_health_check_info,
       gcp_compute_https_health_check, gcp_compute_https_health_check_info, gcp_compute_image, gcp_compute_image_info,
       gcp_compute_instance_template, gcp_compute_instance_template_info, gcp_compute_node_template,
       gcp_compute_node_template_info, gcp_compute_region_health_check, gcp_compute_region_health_check_info,
       gcp_compute_reservation, gcp_compute_reservation_info, gcp_containeranalysis_note,
       gcp_containeranalysis_note_info, gcp_logging_metric, gcp_logging_metric_info, gcp_vertexai_dataset,
       gcp_vertexai_dataset_info, gcp_vertexai_feature_group, gcp_vertexai_feature_group_feature,
       gcp_vertexai_feature_group_feature_info, gcp_vertexai_feature_group_info]
  - because: It works on runs of a notebook, which are jobs, not nodes.
    modules: [gcp_colab_notebook_execution, gcp_colab_notebook_execution_info]
  - because: It works on a policy or a schedule, which is not a running resource.
    modules:
      [gcp_binaryauthorization_attestor, gcp_binaryauthorization_attestor_info, gcp_binaryauthorization_policy,
       gcp_binaryauthorization_policy_info, gcp_cloudscheduler_job, gcp_cloudscheduler_job_info, gcp_colab_schedule,
       gcp_colab_schedule_info, gcp_compute_resource_policy, gcp_compute_resource_policy_info, gcp_compute_ssl_policy,
       gcp_compute_ssl_policy_info]
  - because: It works on source repositories or the builds that they start, which do not count as nodes.
    modules:
      [gcp_cloudbuild_trigger, gcp_cloudbuild_trigger_info, gcp_cloudbuildv2_connection,
       gcp_cloudbuildv2_connection_info, gcp_cloudbuildv2_repository, gcp_cloudbuildv2_repository_info,
       gcp_sourcerepo_repository, gcp_sourcerepo_repository_info]
tasks:
  - modules: [gcp_compute_address, gcp_compute_global_address]
    when: {state: absent}
    gives: no-node
    because: An address is counted as the node that uses it, and it can be released only when no node uses it.
  - modules:
      [gcp_compute_address, gcp_compute_address_info, gcp_compute_global_address, gcp_compute_global_address_info]
    gives: varies
    because: An address counts only while a machine or a router uses it.
  - modules: [gcp_storage_object]
    when: {action: delete}
    gives: unnamed
    because: The result of a removal does not name the bucket.
  - modules: [gcp_alloydb_backup, gcp_compute_snapshot]
    when: {state: [null, present]}
    gives: varies
    because: A snapshot or backup remains after its source is deleted, so the source is counted only when the task takes a new one.
  - modules: [gcp_bigtable_instance, gcp_spanner_database, gcp_spanner_instance]
    when: {state: [null, present]}
    gives: invocation
    because: Once the resource exists, only the task's arguments name its project.
    result: {name: db, state: READY, invocation: {module_args: {project: p, name: db, instance: {name: db}}}}
  - {when: {state: absent}, gives: unnamed, because: The result of a removal does not name the resource.}
