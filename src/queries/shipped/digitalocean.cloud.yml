# A resource counts by its UUID. A droplet has only a number, and a domain, a registry and a Space only a name, so
# theirs get a prefix. Where there is nothing to return, a module gives `[]` or `{}`.
versions: '>=1.0.0,<2.0.0'
facts: {infra_type: public_cloud, platform: digitalocean}
defs:
  # The client hands some errors on as data, and they have an `id` too, such as `not_found`.
  found: 'def found(f): [f] | flatten[] | objects | select(has("message") | not);'
  by_uuid: 'def by_uuid(f): found(f) | {id, name};'
  by_name: 'def by_name($kind; f): found(f) | .name | strings | {id: "digitalocean:\($kind):\(.)", name: .};'
  droplet_id: 'def droplet_id: numbers, strings | {id: "digitalocean:droplet:\(.)"};'
  droplet: 'def droplet(f): found(f) | (.id | droplet_id) + {name};'
  acted_on: 'def acted_on($type; f): found(f) | select(.resource_type == $type) | .resource_id;'
  # Some results have the id only in a sentence, which the module writes once it has found the resource.
  told: 'def told($pattern): strings | capture($pattern);'
  database_type: |
    def database_type:
      if .engine | IN("redis", "valkey") then {type: "database_cache", bucket: "database"}
      elif .engine | IN("mongodb", "opensearch") then {type: "database_nosql", bucket: "database"}
      elif .engine == "kafka" then {type: "message_queue", bucket: "devops_app_integration"}
      else {type: "database_relational", bucket: "database"} end;
  database: 'def database(f): found(f) | {id, name} + database_type;'
kinds:
  droplet: {type: virtual_machine}
  autoscale_pool: {type: auto_scaling_group}
  cluster: {type: container}
  node_pool: {type: auto_scaling_group}
  app: {type: container}
  functions: {type: serverless_function}
  registry: {type: container_registry}
  database: {}
  volume: {type: block_storage}
  share: {type: file_storage}
  space: {type: object_storage}
  vpc: {type: vpc}
  peering: {type: gateway}
  nat_gateway: {type: gateway}
  firewall: {type: firewall}
  load_balancer: {type: load_balancer}
  domain: {type: dns_service}
queries:
  - modules: [droplet]
    find: {droplet: droplet(.droplet)}
    sample: {changed: true, droplet: &droplet {id: 410023871, name: web}}
    blank: {changed: true, droplet: []}
  - modules: [droplets_info, droplet_neighbors_info]
    find: {droplet: 'droplet(.droplets, .neighbors)'}
    sample: {droplets: [*droplet]}
  # A droplet that is in the wanted state already gets no action.
  - modules: [droplet_action_power, droplet_action_resize, droplet_action_snapshot]
    find:
      droplet: |
        acted_on("droplet"; .action) // (.msg | told("^Droplet [^ ]+ [(](?<id>[0-9]+)[)] in ").id) | droplet_id
    sample: {changed: false, msg: Droplet web (410023871) in ams3 is active}
    blank: {changed: false, msg: No Droplet with ID 410023871, action: []}
  - modules: [floating_ip, reserved_ip, reserved_ip_assign, reserved_ipv6]
    find: {droplet: 'droplet(found(.floating_ip, .reserved_ip, .reserved_ipv6).droplet)'}
    sample: {changed: true, reserved_ip: &address {ip: 192.0.2.7, droplet: *droplet}}
    blank: {changed: true, reserved_ip: {ip: 192.0.2.7, droplet: null}}
  - modules: [floating_ips_info, reserved_ips_info, reserved_ipv6s_info]
    find: {droplet: 'droplet(found(.floating_ips, .reserved_ips, .reserved_ipv6s).droplet)'}
    sample: {reserved_ips: [*address]}
  - modules: [floating_ip_action, reserved_ipv6_action]
    find:
      droplet: |
        select(found(.action).status == "completed")
        | .invocation.module_args | objects | select((.action // .type) == "assign") | .droplet_id | droplet_id
    sample: &assigned
      {changed: true, action: {status: completed}, invocation: &assign {module_args: {type: assign, droplet_id: 41}}}
    blank: {changed: true, action: {}, invocation: *assign}
  - modules: [droplet_autoscale_pool, droplet_autoscale_pools_info]
    find: {autoscale_pool: 'by_uuid(.droplet_autoscale_pool, .droplet_autoscale_pools)'}
    sample: {droplet_autoscale_pool: &web {id: &id 3f6c1a52-7d04-4b8e-a915-c2e07b4d6f18, name: web}}
  - modules: [kubernetes_cluster, kubernetes_clusters_info]
    find: {cluster: 'by_uuid(.kubernetes_cluster, .kubernetes_clusters)'}
    sample: {kubernetes_cluster: *web}
  - modules: [kubernetes_node_pool, kubernetes_node_pools_info]
    find: {node_pool: 'by_uuid(.node_pool, .node_pools)'}
    sample: {node_pool: *web}
  - modules: [app, apps_info]
    find: {app: 'found(.app, .apps) | {id, name: (.spec.name? // null)}'}
    sample: {app: {id: *id, spec: {name: shop}}}
  - modules: [function_namespace, function_namespaces_info]
    find: {functions: 'found(.namespace, .namespaces) | {id: .namespace, name: .label}'}
    sample: {namespace: {namespace: fn-3f6c1a52-7d04-4b8e-a915-c2e07b4d6f18, label: hooks}}
  - modules: [container_registry, container_registry_info]
    find: {registry: by_name("registry"; .registry)}
    sample: {registry: {name: shop}}
  - modules: [database_cluster, database_clusters_info]
    find: {database: 'database(.database, .databases)'}
    sample: {database: {id: *id, name: sessions, engine: valkey}}
  # Only PostgreSQL and MySQL have replicas.
  - modules: [database_replica, database_replicas_info]
    find: {database: 'database(.replica, .replicas)'}
    sample: {replica: *web}
  - modules: [database_connection_pool, database_connection_pools_info, database_db, database_dbs_info]
    type: database_relational
    find: {database: 'select(any(found(.db, .dbs, .pool, .pools); .name)) | {id: .invocation.module_args.cluster_id}'}
    sample: &inside {changed: true, db: {name: shop}, invocation: &cluster {module_args: {cluster_id: *id}}}
    blank: {changed: true, db: {}, invocation: *cluster}
  - modules: [volume, volumes_info]
    find: {volume: 'by_uuid(.volume, .volumes)'}
    sample: {volume: *web}
  # The module finds snapshots through their volume, so that exists.
  - modules: [volume_snapshot]
    find: {volume: '{id: acted_on("volume"; .snapshot)}'}
    sample: {snapshot: {name: nightly, resource_type: volume, resource_id: *id}}
  - modules: [nfs, nfs_info]
    find: {share: 'by_uuid(.nfs, .shares)'}
    sample: {nfs: *web}
    blank: {nfs: {id: not_found, message: No such share.}}
  - modules: [nfs_action]
    find: {share: '{id: acted_on("nfs", "network_file_share"; .action)}'}
    sample: {action: {resource_type: network_file_share, resource_id: *id}}
  - modules: [space, spaces_info]
    find: {space: by_name("space"; .spaces)}
    sample: {spaces: [{name: assets, region: ams3}]}
  - modules: [vpc, vpcs_info]
    find: {vpc: 'by_uuid(.vpc, .vpcs)'}
    sample: {vpc: *web}
  - modules: [vpc_peering, vpc_peerings_info]
    find: {peering: 'by_uuid(.vpc_peering, .vpc_peerings)'}
    sample: {vpc_peering: *web}
  - modules: [vpc_nat_gateway, vpc_nat_gateways_info]
    find: {nat_gateway: 'by_uuid(.vpc_nat_gateway, .vpc_nat_gateways)'}
    sample: {vpc_nat_gateway: *web}
  - modules: [firewall, firewalls_info]
    find: {firewall: 'by_uuid(.firewall, .firewalls)'}
    sample: {firewall: *web}
  - modules: [load_balancer, load_balancers_info]
    find: {load_balancer: 'by_uuid(.load_balancer, .load_balancers)'}
    sample: {load_balancer: *web}
  - modules: [domain, domains_info]
    find: {domain: 'by_name("domain"; .domain, .domains)'}
    sample: {domain: {name: example.org}}
unnamed:
  - because: Its result names neither the database cluster nor its engine.
    modules:
      [database_backups_info, database_config, database_config_info, database_firewall, database_firewall_rules_info,
       database_maintenance_window, database_user, database_users_info]
  - because: Its result does not name the droplet.
    modules: [droplet_backups_info, droplet_snapshots_info]
  - because: A snapshot remains after its droplet or volume is deleted, so the result does not show that either still exists.
    modules: [snapshot, snapshots_info]
  - because: Its result is an action that has the id of neither the volume nor the droplet.
    modules: [volume_action]
  - because: Its result does not name the Kubernetes cluster.
    modules: [one_click]
  - because: It works on the endpoints of a content delivery network, for which there is no standard device type.
    modules: [cdn_endpoints, cdn_endpoints_info]
no-node:
  - because: It reads the account, its bills or its log, which do not count as nodes.
    modules: [account_info, actions_info, balance_info, billing_history_info, invoice_items_info, invoices_info]
  - because: It works on keys or certificates, which do not count as nodes.
    modules: [certificate, certificates_info, spaces_key, spaces_keys_info, ssh_key, ssh_keys_info]
  - because: It works on DNS records; only their zone can be a node.
    modules: [domain_record, domain_records_info]
  - because: It works on images or a catalogue of what the platform offers.
    modules: [droplet_kernels_info, image, image_action, images_info, one_clicks_info, regions_info, sizes_info]
  - because: It works on projects or tags, which only group nodes.
    modules: [project, project_resource, project_resources, project_resources_info, projects_info, tag, tags_info]
  - because: It works on alerts or checks, which do not count as nodes.
    modules: [monitoring_alert_policies_info, monitoring_alert_policy, 'uptime_*']
  - because: It works on ranges of addresses, which do not count as nodes.
    modules: [byoip_prefix, byoip_prefixes_info]
# Other removals return the resource as it was.
tasks:
  - modules:
      [app, container_registry, database_connection_pool, database_db, database_replica, domain, kubernetes_node_pool,
       space]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the resource.
  - modules: [database_connection_pool, database_connection_pools_info, database_db, database_dbs_info]
    gives: invocation
    because: Only the task's arguments name the database cluster.
    result: *inside
  - modules: [floating_ip_action, reserved_ipv6_action]
    when: {action|type: assign}
    gives: invocation
    because: Only the task's arguments name the droplet.
    result: *assigned
  - modules: [floating_ip_action, reserved_ipv6_action]
    gives: unnamed
    because: The result does not name the droplet that had the address.
    result: {changed: true, action: {status: completed}, invocation: {module_args: {type: unassign}}}
  - modules: [reserved_ip_assign]
    when: {state: [null, present], droplet_id|name: '*'}
    gives: node
  - modules:
      [floating_ip, floating_ips_info, reserved_ip, reserved_ip_assign, reserved_ips_info, reserved_ipv6,
       reserved_ipv6s_info]
    gives: varies
    because: An address counts only while it is assigned to a droplet.
  - modules: [nfs_action]
    when: {type: snapshot}
    gives: varies
    because: The result may name the snapshot in place of the share.
