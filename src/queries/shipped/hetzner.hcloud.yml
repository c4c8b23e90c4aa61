# Ids are integers, and strings in releases before 5. They are unique across all projects, but only within one kind.
# Names can change and are unique only within a project, so a result that has only a name counts nothing.
# A resource is null in the result once it is removed, and in check mode if it is new.
# The modules of release 1 have `hcloud_` before their names.
versions: '>=1.11.0,<8.0.0'
facts: {infra_type: public_cloud, platform: hetzner}
defs:
  each: 'def each: [.] | flatten[] | objects;'
  numbered: 'def numbered($id): {id: ($id | tostring | select(test("^[0-9]+$")))};'
  entity: 'def entity: each | numbered(.id) + {name};'
  removed: 'def removed: select(.changed == true) | .invocation.module_args | objects | select(.state == "absent");'
kinds:
  server: {type: virtual_machine, name: '"hetzner:server:\(.id)"', identity: '{hetzner_server: .id}'}
  volume: {type: block_storage, name: '"hetzner:volume:\(.id)"', identity: '{hetzner_volume: .id}'}
  network: {type: vpc, name: '"hetzner:network:\(.id)"', identity: '{hetzner_network: .id}'}
  firewall: {type: firewall, name: '"hetzner:firewall:\(.id)"', identity: '{hetzner_firewall: .id}'}
  load_balancer: {type: load_balancer, name: '"hetzner:load-balancer:\(.id)"', identity: '{hetzner_load_balancer: .id}'}
  zone: {type: dns_service, name: '"hetzner:zone:\(.id)"', identity: '{hetzner_zone: .id}'}
  storage_box: {type: file_storage, name: '"hetzner:storage-box:\(.id)"', identity: '{hetzner_storage_box: .id}'}
queries:
  - modules: [server, hcloud_server]
    find: {server: .hcloud_server // removed | entity}
    sample: {changed: true, hcloud_server: {id: 42, name: web}}
    blank: {changed: false, hcloud_server: null, invocation: {module_args: {id: 42, state: absent}}}
  - modules: [server_info, hcloud_server_info, hcloud_server_facts]
    find: {server: .hcloud_server_info // .ansible_facts.hcloud_server_facts | entity}
    sample: {hcloud_server_info: [{id: 42, name: web}]}
  - modules: [volume, hcloud_volume]
    find: {volume: .hcloud_volume // removed | entity}
    sample: {changed: true, hcloud_volume: {id: 42, name: data}}
  - modules: [volume_info, hcloud_volume_info, hcloud_volume_facts]
    find: {volume: .hcloud_volume_info // .ansible_facts.hcloud_volume_facts | entity}
    sample: {hcloud_volume_info: [{id: 42, name: data}]}
  - modules: [network, hcloud_network]
    find: {network: .hcloud_network // removed | entity}
    sample: {changed: true, hcloud_network: {id: 42, name: apps}}
  - modules: [network_info, hcloud_network_info]
    find: {network: .hcloud_network_info | entity}
    sample: {hcloud_network_info: [{id: 42, name: apps}]}
  - modules: [firewall, hcloud_firewall]
    find: {firewall: .hcloud_firewall // removed | entity}
    sample: {changed: true, hcloud_firewall: {id: 42, name: web}}
  - modules: [firewall_info]
    find: {firewall: .hcloud_firewall_info | entity}
    sample: {hcloud_firewall_info: [{id: 42, name: web}]}
  - modules: [load_balancer, hcloud_load_balancer]
    find: {load_balancer: .hcloud_load_balancer // removed | entity}
    sample: {changed: true, hcloud_load_balancer: {id: 42, name: web}}
  - modules: [load_balancer_info, hcloud_load_balancer_info]
    find: {load_balancer: .hcloud_load_balancer_info | entity}
    sample: {hcloud_load_balancer_info: [{id: 42, name: web}]}
  - modules: [zone]
    find: {zone: .hcloud_zone // removed | entity}
    sample: {changed: true, hcloud_zone: {id: 42, name: example.org}}
  - modules: [zone_info]
    find: {zone: .hcloud_zone_info | entity}
    sample: {hcloud_zone_info: [{id: 42, name: example.org}]}
  - modules: [storage_box]
    find: {storage_box: .hcloud_storage_box // removed | entity}
    sample: {changed: true, hcloud_storage_box: {id: 42, name: backups}}
  - modules: [storage_box_info]
    find: {storage_box: .hcloud_storage_box_info | entity}
    sample: {hcloud_storage_box_info: [{id: 42, name: backups}]}
  - modules: [storage_box_snapshot, storage_box_subaccount]
    find: {storage_box: .hcloud_storage_box_snapshot // .hcloud_storage_box_subaccount | each | numbered(.storage_box)}
    sample: {changed: true, hcloud_storage_box_snapshot: {id: 7, storage_box: 42}}
  - modules: [storage_box_snapshot_info, storage_box_subaccount_info]
    find:
      storage_box: |
        .hcloud_storage_box_snapshot_info // .hcloud_storage_box_subaccount_info | each | numbered(.storage_box)
    sample: {hcloud_storage_box_subaccount_info: [{id: 7, storage_box: 42}]}
  - modules: [network_member_info]
    find:
      server: .hcloud_network_member_info | each | select(.type == "server") | numbered(.id)
      load_balancer: .hcloud_network_member_info | each | select(.type == "load_balancer") | numbered(.id)
    sample: {hcloud_network_member_info: [{id: 42, type: server}, {id: 42, type: load_balancer}]}
  - modules: [primary_ip, primary_ip_info, hcloud_primary_ip]
    find:
      server: |
        .hcloud_primary_ip // .hcloud_primary_ip_info | each | select(.assignee_type == "server")
        | numbered(.assignee_id)
      load_balancer: |
        .hcloud_primary_ip // .hcloud_primary_ip_info | each | select(.assignee_type == "load_balancer")
        | numbered(.assignee_id)
    sample: {changed: true, hcloud_primary_ip: {id: 7, assignee_type: server, assignee_id: 42}}
    blank: {changed: true, hcloud_primary_ip: {id: 7, assignee_type: server, assignee_id: null}}
ran:
  - versions: '>=7.0.0,<8.0.0'
    against: playgraph's own stand-in for the Hetzner Cloud and storage box APIs
    modules:
      [firewall, firewall_info, load_balancer, load_balancer_info, network, network_info, network_member_info,
       primary_ip, server, server_info, storage_box, storage_box_info, storage_box_snapshot, volume, volume_info, zone,
       zone_info]
unnamed:
  - because: Its result has only the name of the load balancer, which is counted by its id.
    modules:
      [load_balancer_network, load_balancer_service, load_balancer_target, hcloud_load_balancer_network,
       hcloud_load_balancer_service, hcloud_load_balancer_target]
  - because: Subnets and routes have no id, and its result has only the name of the network, which is counted by its id.
    modules: [route, subnetwork, hcloud_route, hcloud_subnetwork]
  - because: Its result has only the name of the server, which is counted by its id.
    modules:
      [floating_ip, floating_ip_info, server_network, hcloud_floating_ip, hcloud_floating_ip_facts,
       hcloud_floating_ip_info, hcloud_server_network]
  - because: Its result has only the name of the firewall, which is counted by its id.
    modules: [firewall_resource]
  - because: Its result has only the name of the volume, which is counted by its id.
    modules: [volume_attachment]
no-node:
  - because: It works on keys or certificates, which do not count as nodes.
    modules:
      [certificate, certificate_info, ssh_key, ssh_key_info, hcloud_certificate, hcloud_certificate_info,
       hcloud_ssh_key, hcloud_ssh_key_facts, hcloud_ssh_key_info]
  - because: It lists images or a catalogue of what the platform offers.
    modules:
      [datacenter_info, image_info, iso_info, load_balancer_type_info, location_info, server_type_info,
       storage_box_type_info, hcloud_datacenter_facts, hcloud_datacenter_info, hcloud_image_facts, hcloud_image_info,
       hcloud_iso_info, hcloud_load_balancer_type_info, hcloud_location_facts, hcloud_location_info,
       hcloud_server_type_facts, hcloud_server_type_info]
  - because: It works on DNS records; only their zone can be a node.
    modules: [rdns, zone_rrset, zone_rrset_info, hcloud_rdns]
  - because: It works on placement groups, which only group nodes.
    modules: [placement_group, hcloud_placement_group]
tasks:
  - modules: &whole
      [firewall, load_balancer, network, server, storage_box, volume, zone, hcloud_firewall, hcloud_load_balancer,
       hcloud_network, hcloud_server, hcloud_volume]
    when: {state: absent, id: '*'}
    gives: invocation
    because: Only the task's arguments name what it removes.
    result: {changed: true, invocation: {module_args: {id: 42, state: absent}}}
  - modules: *whole
    when: {state: absent}
    gives: unnamed
    because: The result of a removal lacks the id by which the resource is counted, and the task does not give it.
    result: {changed: true, invocation: {module_args: {id: null, name: web, state: absent}}}
  - modules: [storage_box_snapshot, storage_box_subaccount]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the storage box.
  - {modules: [primary_ip], when: {state: [null, present], server: '*'}, gives: node}
  - modules: [primary_ip, hcloud_primary_ip]
    gives: no-node
    because: An address that the task does not assign to a server does not count as a node.
    result: {changed: true, hcloud_primary_ip: {id: 7, assignee_type: server, assignee_id: null}}
