# A resource counts by its UUID, and a domain by its name. Each module puts what it found under `vultr_` and its own
# name: `{}` if that does not exist, also in check mode, and after a removal the resource as it was.
versions: '>=1.8.0,<2.0.0'
facts: {infra_type: public_cloud, platform: vultr}
defs:
  found: 'def found(f): [f] | flatten[] | objects;'
  by_uuid: 'def by_uuid(f): found(f) | {id, name: (.label // .description | select(. != "") // null)};'
kinds:
  instance: {type: virtual_machine}
  bare_metal: {type: bare_metal}
  volume: {type: block_storage}
  object_storage: {type: object_storage}
  vpc: {type: vpc}
  firewall: {type: firewall}
  load_balancer: {type: load_balancer}
  domain: {type: dns_service}
queries:
  - modules: [instance, instance_info]
    find: {instance: 'by_uuid(.vultr_instance, .vultr_instance_info)'}
    sample: {changed: true, vultr_instance: &web {id: &id 9d2b47e0-61c3-4f5a-8b7d-0e3a5c19f264, label: web}}
    blank: {changed: true, vultr_instance: {}, diff: {before: {}, after: {label: web}}}
  - modules: [reserved_ip]
    find: {instance: 'found(.vultr_reserved_ip) | {id: .instance_id}'}
    sample: {changed: true, vultr_reserved_ip: {id: 1e84c6b3-2a90-4d17-b5f2-7c6d8e9f0a31, instance_id: *id}}
    blank: {changed: true, vultr_reserved_ip: {id: 1e84c6b3-2a90-4d17-b5f2-7c6d8e9f0a31, instance_id: ''}}
  - modules: [bare_metal]
    find: {bare_metal: by_uuid(.vultr_bare_metal)}
    sample: {changed: true, vultr_bare_metal: *web}
  - modules: [block_storage, block_storage_info]
    find: {volume: 'by_uuid(.vultr_block_storage, .vultr_block_storage_info)'}
    sample: {vultr_block_storage_info: [*web]}
  - modules: [object_storage, object_storage_info]
    find: {object_storage: 'by_uuid(.vultr_object_storage, .vultr_object_storage_info)'}
    sample: {vultr_object_storage: *web}
  - modules: [vpc, vpc_info, vpc2, vpc2_info]
    find: {vpc: 'by_uuid(.vultr_vpc, .vultr_vpc_info, .vultr_vpc2, .vultr_vpc2_info)'}
    sample: {vultr_vpc: {id: *id, description: apps}}
  - modules: [firewall_group, firewall_group_info]
    find: {firewall: 'by_uuid(.vultr_firewall_group, .vultr_firewall_group_info)'}
    sample: {vultr_firewall_group: {id: *id, description: web}}
  - modules: [load_balancer, load_balancer_info]
    find: {load_balancer: 'by_uuid(.vultr_load_balancer, .vultr_load_balancer_info)'}
    sample: {vultr_load_balancer: *web}
  - modules: [dns_domain, dns_domain_info]
    find:
      domain: 'found(.vultr_dns_domain, .vultr_dns_domain_info).domain | strings | {id: "vultr:domain:\(.)", name: .}'
    sample: {vultr_dns_domain: {domain: example.org}}
unnamed:
  - because: Its result names rules, but not their firewall group.
    modules: [firewall_rule, firewall_rule_info]
  - because: Snapshots do not count as nodes, and its result does not name their source instances.
    modules: [snapshot, snapshot_info]
no-node:
  - because: It works on accounts or keys, which do not count as nodes.
    modules: [account_info, ssh_key, ssh_key_info, user, user_info]
  - because: It works on DNS records; only their zone can be a node.
    modules: [dns_record]
  - because: It only lists what the provider offers, such as regions or sizes.
    modules: [object_storage_cluster_info, os_info, plan_info, plan_metal_info, region_info]
  - because: It works on stored scripts, which do not count as nodes.
    modules: [startup_script, startup_script_info]
tasks:
  - modules: [reserved_ip]
    gives: varies
    because: An address counts only while it is attached to an instance.
