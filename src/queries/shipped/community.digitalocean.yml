# The forerunner of digitalocean.cloud, so a resource has the same name in both. Most modules put the API's reply under
# `data`, and name what they removed only in a sentence. A `_facts` module is its `_info` module under an older name.
versions: '>=1.23.0,<2.0.0'
extends: digitalocean.cloud
queries:
  - modules: [digital_ocean]
    find: {droplet: droplet(.droplet)}
    sample: {changed: true, droplet: &droplet {id: 410023871, name: web}}
  - modules: [digital_ocean_droplet]
    find:
      droplet: |
        droplet(found(.data).droplet), (.msg | told("^Droplet [^ ]+ [(](?<id>[0-9]+)[)] deleted$").id | droplet_id)
    sample: {changed: true, data: {droplet: *droplet}}
    blank: {changed: false, msg: It failed., data: {id: unauthorized, message: No.}}
  - modules: [digital_ocean_droplet_info]
    find: {droplet: droplet(.data)}
    sample: {data: [*droplet]}
  - modules: [digital_ocean_floating_ip]
    find: {droplet: droplet(found(found(.data).floating_ip).droplet)}
    sample: {changed: false, data: {floating_ip: &address {ip: 192.0.2.7, droplet: *droplet}}}
    blank: {changed: true, data: {action: {id: 7, resource_type: floating_ip, resource_id: 3221225991}}}
  - modules: [digital_ocean_floating_ip_info, digital_ocean_floating_ip_facts]
    find: {droplet: droplet(found(.floating_ips).droplet)}
    sample: {floating_ips: [*address]}
  - modules: [digital_ocean_snapshot]
    find:
      droplet: acted_on("droplet"; .data) | droplet_id
      volume: '{id: acted_on("volume"; .data)}'
    sample: {changed: true, data: {id: 7, type: snapshot, resource_type: droplet, resource_id: 410023871}}
  - modules: [digital_ocean_block_storage]
    find: {volume: 'select(.changed) | {id}'}
    sample: {changed: true, id: &id 3f6c1a52-7d04-4b8e-a915-c2e07b4d6f18}
  - modules: [digital_ocean_volume_info, digital_ocean_volume_facts]
    find: {volume: by_uuid(.data)}
    sample: {data: [&web {id: *id, name: web}]}
  - modules: [digital_ocean_database, digital_ocean_database_info]
    find: {database: 'database(found(.data) | .database, .databases)'}
    sample: {data: {databases: [[{id: *id, name: shop, engine: pg}]]}}
  - modules: [digital_ocean_kubernetes, digital_ocean_kubernetes_info]
    find: {cluster: by_uuid(.data)}
    sample: {data: *web}
  - modules: [digital_ocean_spaces, digital_ocean_spaces_info]
    find: {space: 'by_name("space"; found(.data) | .space, .spaces)'}
    sample: {data: {space: {name: assets, region: ams3}}}
  - modules: [digital_ocean_vpc]
    find: {vpc: 'by_uuid(found(.data).vpc), (.msg | told("^Deleted VPC .* [(](?<id>[-0-9a-f]{36})[)]$"))'}
    sample: {changed: true, msg: Deleted VPC web in ams3 (3f6c1a52-7d04-4b8e-a915-c2e07b4d6f18)}
  - modules: [digital_ocean_vpc_info]
    find: {vpc: by_uuid(.data)}
    sample: {data: [*web]}
  - modules: [digital_ocean_firewall, digital_ocean_firewall_info, digital_ocean_firewall_facts]
    find: {firewall: 'by_uuid(.data), (.data | told("^Deleted firewall rule: (?<name>.*) - (?<id>[-0-9a-f]{36})$"))'}
    sample: {changed: true, data: *web}
    blank: {changed: false, data: [{}]}
  - modules: [digital_ocean_load_balancer]
    find:
      load_balancer: |
        by_uuid(found(.data).load_balancer),
        (select(.changed).msg | told("^Load Balancer (?<name>[^ ]+) [(](?<id>[-0-9a-f]{36})[)] in "))
    sample: {changed: true, data: {load_balancer: *web}}
  - modules: [digital_ocean_load_balancer_info, digital_ocean_load_balancer_facts]
    find: {load_balancer: by_uuid(.data)}
    sample: {data: [*web]}
  # A domain that needs no change lies one level deeper.
  - modules: [digital_ocean_domain]
    find: {domain: by_name("domain"; found(.domain) | .domain // .)}
    sample: {changed: false, domain: {domain: {name: example.org}}}
  - modules: [digital_ocean_domain_info, digital_ocean_domain_facts]
    find: {domain: by_name("domain"; .data)}
    sample: {data: [{name: example.org}]}
unnamed:
  - because: A snapshot remains after its droplet or volume is deleted, so the result does not show that either still exists.
    modules: [digital_ocean_snapshot_facts, digital_ocean_snapshot_info]
  - because: It works on the endpoints of a content delivery network, for which there is no standard device type.
    modules: [digital_ocean_cdn_endpoints, digital_ocean_cdn_endpoints_info]
no-node:
  - because: It reads the account or its bills, which do not count as nodes.
    modules: ['digital_ocean_account_*', digital_ocean_balance_info]
  - because: It works on keys or certificates, which do not count as nodes.
    modules: ['digital_ocean_certificate*', 'digital_ocean_sshkey*']
  - because: It works on DNS records; only their zone can be a node.
    modules: [digital_ocean_domain_record, digital_ocean_domain_record_info]
  - because: It only lists what the provider offers, such as regions or sizes.
    modules: ['digital_ocean_image_*', 'digital_ocean_region_*', 'digital_ocean_size_*']
  - because: It works on projects or tags, which only group nodes.
    modules: ['digital_ocean_project*', 'digital_ocean_tag*']
  - because: It works on alerts, which do not count as nodes.
    modules: [digital_ocean_monitoring_alerts, digital_ocean_monitoring_alerts_info]
tasks:
  - modules: [digital_ocean]
    when: {command: ssh}
    gives: no-node
    because: It works on an SSH key, which does not count as a node.
    result: {changed: true, ssh_key: {id: 7, name: deploy}}
  - modules:
      [digital_ocean, digital_ocean_block_storage, digital_ocean_database, digital_ocean_domain, digital_ocean_snapshot,
       digital_ocean_spaces]
    when: {state: [absent, deleted]}
    gives: unnamed
    because: The result of a removal does not describe the resource.
  - modules: [digital_ocean_block_storage]
    when: {command: attach}
    gives: unnamed
    because: The result of attaching names neither the volume nor the droplet.
  - modules: [digital_ocean_block_storage]
    gives: varies
    because: The result names the volume only when the task creates it.
  - modules: [digital_ocean_vpc_info]
    when: {members: true}
    gives: unnamed
    because: The result lists the members of the VPC, but does not name it.
    result: {changed: false, data: {members: [{urn: 'do:droplet:410023871', name: web}]}}
  - modules: [digital_ocean_floating_ip, digital_ocean_floating_ip_facts, digital_ocean_floating_ip_info]
    gives: varies
    because: An address counts only if the result shows the droplet that it is assigned to.
