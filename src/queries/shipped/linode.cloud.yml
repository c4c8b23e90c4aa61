# Linode numbers each kind of resource across all accounts, so a name is the kind and the number. The linode modules
# of community.general give an instance the same name. No module has a check mode, and a removal returns the resource
# as it was, or null.
versions: '>=0.15.0,<1.0.0'
facts: {infra_type: public_cloud, platform: linode}
defs:
  found: 'def found(f): [f] | flatten[] | objects;'
  numbered: 'def numbered($kind): numbers | {id: "linode:\($kind):\(.)"};'
  entity: 'def entity($kind; f): found(f) | (.id | numbered($kind)) + {name: (.label // .domain)};'
  # Each engine has its own path in the API, and nothing promises that their numbers differ.
  database: 'def database(f): found(f) | entity(.engine | strings; .);'
kinds:
  instance: {type: virtual_machine}
  cluster: {type: container}
  node_pool: {type: auto_scaling_group}
  database: {type: database_relational}
  volume: {type: block_storage}
  vpc: {type: vpc}
  subnet: {type: subnet}
  firewall: {type: firewall}
  nodebalancer: {type: load_balancer}
  domain: {type: dns_service}
queries:
  - modules: [instance, instance_info]
    find: {instance: entity("instance"; .instance)}
    sample: {changed: true, instance: &web {id: 61230457, label: web}}
    blank: {changed: false, actions: [], instance: null}
  - modules: [instance_list]
    lists: true
    find: {instance: entity("instance"; .instances)}
    sample: {instances: [*web]}
  - modules: [instance_interface_settings, instance_interface_settings_info]
    find: {instance: 'select(.settings | objects) | .invocation.module_args.linode_id | numbered("instance")'}
    sample: &settings {settings: {network_helper: true}, invocation: &linode {module_args: {linode_id: 61230457}}}
    blank: {msg: Not found., invocation: *linode}
  - modules: [ip, ip_info, ip_rdns]
    find: {instance: found(.ip).linode_id | numbered("instance")}
    sample: {ip: &address {address: 192.0.2.7, linode_id: 61230457}}
  - modules: [ip_share]
    find: {instance: .linode_id | numbered("instance")}
    sample: {changed: true, linode_id: 61230457, ips: [192.0.2.7]}
  - modules: [ipv6_range_info]
    find: {instance: 'found(.range).linodes | arrays[] | numbered("instance")'}
    sample: {range: {range: '2001:db8::', linodes: [61230457]}}
  - modules: [vpc_ip_list, vpc_ipv6_list, vpcs_ip_list, vpcs_ipv6_list]
    lists: true
    find: {instance: 'found(.vpcs_ips, .addresses).linode_id | numbered("instance")'}
    sample: {vpcs_ips: [*address]}
  - modules: [lke_cluster, lke_cluster_info]
    find: {cluster: entity("lke"; .cluster)}
    sample: {cluster: *web}
  - modules: [lke_node_pool]
    find: {node_pool: entity("lke-pool"; .node_pool)}
    sample: {node_pool: {id: 480112, count: 3}}
  - modules:
      [database_mysql, database_mysql_info, database_mysql_v2, database_postgresql, database_postgresql_info,
       database_postgresql_v2]
    find: {database: database(.database)}
    sample: {database: &database {id: 204518, label: shop, engine: mysql}}
  - modules: [database_list]
    lists: true
    find: {database: database(.databases)}
    sample: {databases: [*database]}
  - modules: [volume, volume_info]
    find: {volume: entity("volume"; .volume)}
    sample: {volume: *web}
  - modules: [volume_list]
    lists: true
    find: {volume: entity("volume"; .volumes)}
    sample: {volumes: [*web]}
  - modules: [vpc, vpc_info]
    find: {vpc: entity("vpc"; .vpc)}
    sample: {vpc: *web}
  - modules: [vpc_list]
    lists: true
    find: {vpc: entity("vpc"; .vpcs)}
    sample: {vpcs: [*web]}
  - modules: [vpc_subnet, vpc_subnet_info]
    find: {subnet: entity("subnet"; .subnet)}
    sample: {subnet: *web}
  - modules: [vpc_subnet_list]
    lists: true
    find: {subnet: entity("subnet"; .subnets)}
    sample: {subnets: [*web]}
  - modules: [firewall, firewall_info]
    find: {firewall: entity("firewall"; .firewall)}
    sample: {firewall: *web}
  - modules: [firewall_list, instance_interface_firewall_list]
    lists: true
    find: {firewall: entity("firewall"; .firewalls)}
    sample: {firewalls: [*web]}
  # The device's own id is that of the attachment.
  - modules: [firewall_device]
    find:
      instance: |
        entity("instance"; found(found(.device).entity) | found(., .parent_entity) | select(.type == "linode"))
      nodebalancer: 'entity("nodebalancer"; found(found(.device).entity) | select(.type == "nodebalancer"))'
    sample: {device: {id: 7, entity: {id: 61230457, type: linode, label: web}}}
  - modules: [nodebalancer, nodebalancer_info]
    find: {nodebalancer: entity("nodebalancer"; .node_balancer)}
    sample: {node_balancer: *web}
  - modules: [nodebalancer_list]
    lists: true
    find: {nodebalancer: entity("nodebalancer"; .nodebalancers)}
    sample: {nodebalancers: [*web]}
  - modules: [nodebalancer_node]
    find: {nodebalancer: found(.node).nodebalancer_id | numbered("nodebalancer")}
    sample: {node: {id: 7, label: web1, nodebalancer_id: 880231}}
  - modules: [domain, domain_info]
    find: {domain: entity("domain"; .domain)}
    sample: {domain: &domain {id: 3012877, domain: example.org}}
  - modules: [domain_list]
    lists: true
    find: {domain: entity("domain"; .domains)}
    sample: {domains: [*domain]}
unnamed:
  - because: It can send any request, so the reply does not say what kind of thing it describes.
    modules: [api_request]
  - because: Its result does not name the instances.
    modules: [ip_assign]
  - because: Its result does not name the NodeBalancer.
    modules: [nodebalancer_stats]
  - because: A VLAN has no id, and its label is unique only within one account, which the result does not name.
    modules: [vlan_info, vlan_list]
no-node:
  - because: It works on accounts, their settings or their log, which do not count as nodes.
    modules:
      ['account_*', 'child_account_*', event_list, firewall_settings, firewall_settings_info, profile_info, user,
       user_info, user_list]
  - because: It works on keys or tokens, which do not count as nodes.
    modules: [object_keys, 'ssh_key*', 'token*']
  - because: It works on DNS records; only their zone can be a node.
    modules: [domain_record, domain_record_info]
  - because: It works on images, scripts or templates from which resources are made.
    modules: ['consumer_image_*', 'firewall_template_*', 'image*', 'stackscript*']
  - because: It only lists what the provider offers, such as regions or sizes.
    modules:
      [database_config_info, database_engine_list, instance_type_list, lke_type_list, lke_version_info,
       lke_version_list, maintenance_policy_list, network_transfer_prices_list, nodebalancer_type_list,
       object_cluster_info, object_cluster_list, object_storage_endpoint_list, object_storage_quota_info,
       object_storage_quota_list, region_info, region_list, type_info, type_list, volume_type_list]
  - because: It works on alerts or on locks against deletion, which do not count as nodes.
    modules: [lock, lock_info, lock_list, 'monitor_alert_*', 'monitor_services_alert_*']
  - because: It works on a group that only guides where instances are placed.
    modules: ['placement_group*']
tasks:
  - modules: [instance_interface_settings, instance_interface_settings_info]
    gives: invocation
    because: Only the task's arguments name the instance.
    result: *settings
  - modules: [ip]
    when: {state: absent}
    gives: unnamed
    because: The result of removing an address does not name the instance.
    result: {changed: true, ip: null}
  - modules: [ip_share]
    when: {state: [null, present]}
    gives: varies
    because: The result names the instance only when its shared addresses change.
  - modules: [firewall_device]
    when: {entity_type: interface}
    gives: varies
    because: The result names an interface, and not always the instance that has it.
