# A resource counts by the UUID that its service gave it, which is unique across clouds, regions and kinds. A Swift
# container has only a name, and no result says whose it is, so those of one name in two projects are one node.
# Version 1 has other result keys than version 2. No result names what was deleted, except a volume in diff mode.
versions: '>=1.10.0,<3.0.0'
facts: {infra_type: private_cloud, platform: openstack}
defs:
  returned: |
    def returned(keys): [keys] | flatten[] | objects;
  itself: |
    def itself: {id, name: (.name | select(. != "") // null)};
  # A port is a part of the server or router that it is plugged into. A loose one is a part of no node.
  plugged_into: |
    def plugged_into($owner): objects | select(.device_owner | strings | test($owner)) | {id: .device_id};
kinds:
  server: {type: virtual_machine}
  hypervisor: {type: hypervisor}
  machine: {type: bare_metal}
  cluster: {type: container}
  network: {type: vpc}
  subnet: {type: subnet}
  router: {type: router}
  security_group: {type: firewall}
  load_balancer: {type: load_balancer}
  zone: {type: dns_service}
  volume: {type: block_storage}
  container: {type: object_storage, name: '"swift:\(.id)"[-255:]', identity: '{swift_container: .id}', local: true}
installation: {called: cloud, options: [cloud]}
queries:
  - modules: [server]
    find: {server: returned(.server) | itself}
    sample: {server: {id: &id 0b9f6c1e-52d7-4a38-9c41-7e2a5d83f610, name: web}}
  # With the filter `deleted` or `changes-since`, Nova lists servers that are gone.
  - modules: [server_info]
    find: {server: returned(.servers // .openstack_servers) | select(.status != "DELETED") | itself}
    sample: {servers: [{id: *id, name: web}]}
    blank: {servers: [{id: *id, name: web, status: DELETED}]}
  - modules: [server_metadata]
    versions: &v2 '>=2.0.0,<3.0.0'
    find: {server: returned(.server) | itself}
    sample: {server: {id: *id, name: web}}
  - modules: [server_metadata]
    versions: &v1 '>=1.10.0,<2.0.0'
    find: {server: 'returned(.) | {id: .server_id}'}
    sample: {server_id: *id, metadata: {role: web}}
  # Each hypervisor runs one nova-compute.
  - modules: [compute_service, compute_service_info]
    find:
      hypervisor: |
        returned(.compute_services // .openstack_compute_services)
        | select(.binary == "nova-compute") | {id, name: .host}
    sample: {compute_services: [{id: *id, binary: nova-compute, host: node1}]}
  - modules: [coe_cluster]
    find: {cluster: 'returned(.cluster) | {id: (.uuid // .id), name}'}
    sample: {cluster: {id: *id, uuid: *id, name: k8s}}

  - modules: [baremetal_inspect]
    find: {machine: returned(.node) | itself}
    sample: {node: {id: *id, name: rack1}}
  - modules: [baremetal_node]
    versions: *v2
    find: {machine: returned(.node) | itself}
    sample: {node: {id: *id, name: rack1}}
  - modules: [baremetal_node]
    versions: *v1
    find: {machine: 'returned(.) | {id: .uuid}'}
    sample: {uuid: *id, provision_state: enroll}
  - modules: [baremetal_node_info]
    find: {machine: 'returned(.baremetal_nodes) | {id: (.id // .uuid), name}'}
    sample: {baremetal_nodes: [{id: *id, name: rack1}]}
  - modules: [baremetal_port]
    find: {machine: 'returned(.port) | {id: .node_id}'}
    sample: {port: {node_id: *id}}
  - modules: [baremetal_port_info]
    find: {machine: 'returned(.baremetal_ports) | {id: (.node_id // .node_uuid)}'}
    sample: {baremetal_ports: [{node_id: *id}]}
  - modules: [baremetal_port_group]
    find: {machine: 'returned(.port_group) | {id: .node_id}'}
    sample: {port_group: {node_id: *id}}

  - modules: [network]
    find: {network: returned(.network) | itself}
    sample: {network: {id: *id, name: private}}
  - modules: [networks_info]
    find: {network: returned(.networks // .openstack_networks) | itself}
    sample: {networks: [{id: *id, name: private}]}
  - modules: [network_segment]
    find: {network: 'returned(.network_segment) | {id: .network_id}'}
    sample: {network_segment: {network_id: *id}}
  - modules: [subnet]
    find: {subnet: returned(.subnet) | itself}
    sample: {subnet: {id: *id, name: private}}
  - modules: [subnets_info]
    find: {subnet: returned(.subnets // .openstack_subnets) | itself}
    sample: {subnets: [{id: *id, name: private}]}
  - modules: [router]
    find: {router: returned(.router) | itself}
    sample: {router: {id: *id, name: edge}}
  - modules: [routers_info]
    find: {router: returned(.routers // .openstack_routers) | itself}
    sample: {routers: [{id: *id, name: edge}]}
  - modules: [security_group]
    find: {security_group: returned(.security_group // .secgroup) | itself}
    sample: {security_group: {id: *id, name: web}}
  - modules: [security_group_info]
    find: {security_group: returned(.security_groups) | itself}
    sample: {security_groups: [{id: *id, name: web}]}
  - modules: [security_group_rule]
    find: {security_group: 'returned(.rule) | {id: .security_group_id}'}
    sample: {rule: {security_group_id: *id}}
  - modules: [security_group_rule_info]
    find: {security_group: 'returned(.security_group_rules) | {id: .security_group_id}'}
    sample: {security_group_rules: [{security_group_id: *id}]}
  - modules: [port]
    find:
      server: returned(.port) | plugged_into("^compute:")
      router: returned(.port) | plugged_into("^network:.*router")
    sample: {port: &plugged {device_owner: 'compute:nova', device_id: *id}}
  - modules: [port_info]
    find:
      server: returned(.ports // .openstack_ports) | plugged_into("^compute:")
      router: returned(.ports // .openstack_ports) | plugged_into("^network:.*router")
    sample: {ports: [*plugged]}
  - modules: [floating_ip]
    find: {server: returned(.floating_ip) | .port_details // .properties.port_details | plugged_into("^compute:")}
    sample: {floating_ip: {port_details: *plugged}}
  - modules: [floating_ip_info]
    find: {server: returned(.floating_ips) | .port_details | plugged_into("^compute:")}
    sample: {floating_ips: [{port_details: *plugged}]}
  - modules: [loadbalancer]
    find: {load_balancer: returned(.load_balancer // .loadbalancer) | itself}
    sample: {load_balancer: {id: *id, name: front}}
  - modules: [lb_listener]
    find: {load_balancer: 'returned(.listener | objects | .load_balancers) | itself'}
    sample: {listener: {load_balancers: [{id: *id}]}}
  - modules: [lb_member, lb_pool]
    find: {load_balancer: 'returned(.pool | objects | .loadbalancers) | itself'}
    sample: {pool: {loadbalancers: [{id: *id}]}}
  - modules: [dns_zone]
    find: {zone: returned(.zone) | itself}
    sample: {zone: {id: *id, name: example.org.}}
  - modules: [dns_zone_info]
    find: {zone: returned(.zones) | itself}
    sample: {zones: [{id: *id, name: example.org.}]}

  # A deleted volume is only in the diff.
  - modules: [volume]
    find: {volume: returned(.volume // (.diff | objects | .before)) | itself}
    sample: {volume: {id: *id, name: data}}
  - modules: [server_volume, volume_image_metadata, volume_manage, volume_retype]
    versions: *v2
    find: {volume: returned(.volume) | itself}
    sample: {volume: {id: *id, name: data}}
  - modules: [server_volume]
    versions: *v1
    find: {volume: returned(.) | select(has("attachments")) | itself}
    sample: {id: *id, attachments: []}
  - modules: [volume_info]
    find: {volume: returned(.volumes) | itself}
    sample: {volumes: [{id: *id, name: data}]}
  # Cinder keeps a volume for as long as it has snapshots. A backup outlives it, so counts it only when it is taken.
  - modules: [volume_snapshot]
    find: {volume: 'returned(.snapshot) | {id: .volume_id}'}
    sample: {snapshot: {volume_id: *id}}
  - modules: [volume_snapshot_info]
    find: {volume: 'returned(.volume_snapshots) | {id: .volume_id}'}
    sample: {volume_snapshots: [{volume_id: *id}]}
  - modules: [volume_backup]
    find: {volume: 'select(.changed) | returned(.volume_backup) | {id: .volume_id}'}
    sample: {changed: true, volume_backup: {volume_id: *id}}
    blank: {changed: false, volume_backup: {volume_id: *id}}
  - modules: [object_container, container]
    find: {container: 'returned(.container) | {id: (.name // .id)}'}
    sample: {container: {id: logs, name: logs}}
  - modules: [object_containers_info]
    find: {container: 'returned(.containers) | {id: (.name // .id)}'}
    sample: {containers: [{id: logs, name: logs}]}

  # These two take any of the SDK's types and do not return which, so a kind is known by fields that only it has.
  - modules: [resource, resources]
    find:
      server: returned(.resource, .resources) | select(has("vm_state") and has("flavor")) | itself
      machine: returned(.resource, .resources) | select(has("provision_state") and has("driver")) | itself
      cluster: returned(.resource, .resources) | select(has("cluster_template_id") and has("master_count")) | itself
      network: returned(.resource, .resources) | select(has("is_router_external")) | itself
      subnet: returned(.resource, .resources) | select(has("allocation_pools")) | itself
      router: returned(.resource, .resources) | select(has("external_gateway_info")) | itself
      security_group: returned(.resource, .resources) | select(has("security_group_rules")) | itself
      load_balancer: returned(.resource, .resources) | select(has("vip_address")) | itself
      zone: returned(.resource, .resources) | select(has("masters") and has("serial")) | itself
      volume: returned(.resource, .resources) | select(has("attachments") and has("is_bootable")) | itself
    sample:
      resource: &network {id: *id, name: private, is_router_external: false}
      resources: [*network]
ran:
  - versions: '>=1.10.0,<3.0.0'
    against: &zed OpenStack Zed with fake drivers
    modules:
      [baremetal_node, baremetal_node_info, baremetal_port, baremetal_port_info, compute_service_info, dns_zone,
       dns_zone_info, floating_ip_info, network, networks_info, object_container, port, port_info, router, routers_info,
       security_group, security_group_info, security_group_rule, security_group_rule_info, server, server_info,
       server_metadata, server_volume, subnet, subnets_info, volume, volume_info, volume_snapshot, volume_snapshot_info]
  - versions: *v2
    against: *zed
    modules:
      [baremetal_inspect, baremetal_port_group, compute_service, floating_ip, network_segment, object_containers_info,
       resource, resources, volume_image_metadata]
unnamed:
  - because: Its result does not name the machine, and its arguments may give only a display name.
    modules: [baremetal_node_action, server_action]
  - because: Its result names a Heat stack, but not the servers, networks and volumes in it.
    modules: [stack, stack_info]
  - because: Its result names ports, but not the server that they are plugged into.
    modules: [port_forwarding, port_forwarding_info, trunk]
  - because: Its result names a pool, but not the pool's load balancer.
    modules: [lb_health_monitor]
  - because: Its result does not name the object's container.
    modules: [object]
  - because: It lists backups, and does not show whether their volumes still exist.
    modules: [volume_backup_info]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [application_credential, federation_idp, federation_idp_info, federation_mapping, federation_mapping_info,
       group_assignment, identity_domain, identity_domain_info, identity_group, identity_group_info, identity_role,
       identity_role_info, identity_user, identity_user_info, keystone_federation_protocol,
       keystone_federation_protocol_info, neutron_rbac_policies_info, neutron_rbac_policy, project_access,
       role_assignment]
  - because: It only logs in, or reports who is logged in.
    modules: [auth]
  - because: It reads the client's own settings.
    modules: [config]
  - because: It works on DNS records; only their zone can be a node.
    modules: [recordset]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules: [keypair, keypair_info]
  - because: It works on a folder, project or quota, which only groups or limits other resources.
    modules: [address_scope, project, project_info, quota, subnet_pool]
  - because: It works on a catalogue of what the platform offers, or of the cloud's own services.
    modules: [catalog_service, catalog_service_info, compute_flavor_info, endpoint, volume_service_info]
  - because: It defines a size that servers can have.
    modules: [compute_flavor, compute_flavor_access]
  - because: It works on an image, template or type from which resources are made.
    modules:
      [baremetal_deploy_template, coe_cluster_template, image, image_info, share_type, share_type_info, volume_type,
       volume_type_access, volume_type_encryption, volume_type_info]
  - because: It works on a group or label that only guides where servers are placed.
    modules: [host_aggregate, host_aggregate_info, server_group, trait]
tasks:
  - {modules: [server_metadata, volume], gives: node}
  - {modules: [router], versions: *v1, gives: node}
  - {modules: [compute_service, compute_service_info], when: {binary: [null, nova-compute]}, gives: node}
  - modules: [compute_service, compute_service_info]
    gives: no-node
    because: Only the service nova-compute stands for a hypervisor.
    result: {compute_services: [{id: *id, binary: nova-scheduler, host: control1}]}

  - {modules: [port], when: {state: [null, present], device_owner: 'compute:*', device_id: '*'}, gives: node}
  - modules: [port]
    when: {state: absent}
    gives: varies
    because: An unattached port is not part of any node, and the result of removing an attached port does not name its server or router.
  - modules: [port, port_info]
    gives: varies
    because: A port counts only while it is plugged into a server or router.
  - {modules: [floating_ip], when: {state: [null, present], server: '*'}, gives: node}
  - modules: [floating_ip]
    when: {state: absent, server: '*'}
    gives: unnamed
    because: Once the address is detached, the result does not name the server.
  - modules: [floating_ip, floating_ip_info]
    gives: varies
    because: An address counts only while it is attached to a server.

  - modules: [resource, resources]
    when: {service: [identity, image, key_manager]}
    gives: no-node
    because: Accounts, images and secrets do not count as nodes.
    result: {resource: &project {id: *id, name: admin}, resources: [*project]}
  - modules: [resource, resources]
    when:
      state: [null, present]
      service: &services [baremetal, block_storage, compute, dns, load_balancer, network]
      type: &types [load_balancer, network, node, router, security_group, server, subnet, volume, zone]
    gives: node
  - modules: [resource]
    when: {state: absent, service: *services, type: *types}
    gives: unnamed
    because: &removal The result of a removal does not name the resource.
  - modules: [resource, resources]
    gives: varies
    because: The query counts only some types of resource, and this one may be a node or a part of one.

  - modules: [container, object_container]
    versions: *v1
    when: {state: [null, present], metadata: null}
    gives: varies
    because: The result names the container only when the task creates it.
  - modules: [baremetal_inspect]
    versions: *v1
    gives: unnamed
    because: Before version 2, the result gives the machine's properties but not its id.
    result: {changed: true, ansible_facts: {cpus: 8}}
  - modules: [lb_member]
    versions: *v1
    gives: unnamed
    because: Before version 2, the result names the member but not its load balancer.
    result: {changed: true, id: *id, member: {id: *id}}
  - modules: [baremetal_port]
    versions: *v1
    when: {state: absent}
    gives: unnamed
    because: The result of a removal names the port, but not its machine.
    result: {changed: true, id: *id}
  - modules: [volume_snapshot]
    versions: *v1
    when: {state: absent}
    gives: unnamed
    because: The result of a removal names the snapshot, but not its volume.
    result: {changed: true, snapshot_id: *id}
  - modules: [volume_backup]
    when: {state: [null, present]}
    gives: varies
    because: A backup remains after its volume is deleted, so the volume is counted only when the task takes a new backup.
  - modules: [server_volume]
    when: {state: absent}
    gives: unnamed
    because: The result of detaching names neither the volume nor the server.
  - {when: {state: absent}, gives: unnamed, because: *removal}
