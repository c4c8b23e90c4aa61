# Every resource counts by its UUID, which lies at the top of the result. There is none if the resource does not exist,
# also in check mode, and a removal returns the resource as it was. Version 3 dropped the prefix `cs_` from the names.
versions: '>=2.3.0,<4.0.0'
facts: {infra_type: private_cloud, platform: cloudstack}
defs:
  itself: 'def itself: objects | {id, name};'
  # A destroyed instance is listed until it is expunged.
  alive: 'def alive: objects | select(.changed or (.state | IN("Destroyed", "Expunging") | not));'
kinds:
  instance: {type: virtual_machine}
  host: {type: hypervisor}
  volume: {type: block_storage}
  storage_pool: {}
  image_store: {}
  vpc: {type: vpc}
  network: {type: subnet}
  router: {type: router}
  firewall: {type: firewall}
  load_balancer: {type: load_balancer}
  gateway: {type: gateway}
  vpn: {type: vpn}
queries:
  - modules: [instance, cs_instance, internal_lb_vm]
    find: {instance: alive | itself}
    sample: &web {changed: true, id: &id 6b1d83f4-0c57-4e29-a7b8-3f9e2d5c4a10, name: web}
    blank: &destroyed {changed: false, id: *id, name: web, state: Destroyed}
  - modules: [instance_info, cs_instance_info]
    find: {instance: '.instances[]? | alive | itself'}
    sample: {instances: [{id: *id, name: web, state: Running}]}
    blank: {instances: [*destroyed]}
  - {modules: [host, cs_host], find: {host: itself}, sample: *web}
  - {modules: [volume, cs_volume], find: {volume: itself}, sample: *web}
  - modules: [storage_pool, cs_storage_pool]
    find:
      storage_pool: |
        (.storage_url | tostring | test("^(NetworkFilesystem|Filesystem|SharedMountPoint|SMB|Gluster):")) as $files
        | itself + {type: (if $files then "file_storage" else "block_storage" end), bucket: "storage"}
    sample: {id: *id, name: primary, storage_url: 'NetworkFilesystem://192.0.2.7//export'}
  - modules: [image_store, cs_image_store]
    find:
      image_store: |
        (.protocol | IN("nfs", "cifs")) as $files
        | itself + {type: (if $files then "file_storage" else "object_storage" end), bucket: "storage"}
    sample: {id: *id, name: secondary, protocol: nfs}
  - {modules: [vpc, cs_vpc], find: {vpc: itself}, sample: *web}
  - {modules: [network, cs_network], find: {network: itself}, sample: *web}
  - {modules: [router, cs_router], find: {router: itself}, sample: *web}
  - {modules: [network_acl, cs_network_acl, security_group, cs_securitygroup], find: {firewall: itself}, sample: *web}
  # CloudStack calls a load balancer a rule. The modules for its members return the rule too.
  - modules:
      [lb_rule, cs_loadbalancer_rule, lb_rule_member, cs_loadbalancer_rule_member, lb_internal, lb_internal_member]
    find: {load_balancer: itself}
    sample: *web
  - modules: [vpc_private_gateway, vpn_customer_gateway, cs_vpn_customer_gateway]
    find: {gateway: itself}
    sample: *web
  - {modules: [vpn_connection, cs_vpn_connection, vpn_gateway, cs_vpn_gateway], find: {vpn: itself}, sample: *web}
ran:
  - versions: '>=3.0.0,<4.0.0'
    against: a small stand-in for the CloudStack API
    modules:
      [instance, instance_info, lb_rule, lb_rule_member, network, network_acl, router, security_group, volume, vpc,
       vpn_gateway]
unnamed:
  - because: Its result does not give the id of the instance.
    modules:
      [instance_nic, cs_instance_nic, instance_nic_secondaryip, cs_instance_nic_secondaryip, instance_password_reset,
       cs_instance_password_reset, instance_snapshot, cs_vmsnapshot, portforward, cs_portforward, static_nat,
       cs_staticnat]
  - because: Its result has the id of a rule or an address, but not that of the network, list or group that it is in.
    modules:
      [firewall, cs_firewall, ip_address, cs_ip_address, network_acl_rule, cs_network_acl_rule, security_group_rule,
       cs_securitygroup_rule]
  - because: Its result does not give the id of the volume.
    modules: [volume_snapshot_policy, cs_snapshot_policy]
  - because: Its result has the id of an image, but not that of an instance to which the task attaches it.
    modules: [iso]
  - because: It works on a cluster of hosts or on a zone's physical network, for which there is no standard device type.
    modules: [cluster, cs_cluster, cluster_info, physical_network, cs_physical_network]
  - because: It can send any request, so the reply does not say what kind of thing it describes.
    modules: [api_request]
no-node:
  - because: It works on accounts, permissions or limits, which do not count as nodes.
    modules:
      [account, cs_account, domain, cs_domain, project, cs_project, resource_limit, cs_resourcelimit, role, cs_role,
       role_permission, cs_role_permission, user, cs_user, vpn_user]
  - because: It works on keys or certificates, which do not count as nodes.
    modules: [ssh_key, cs_sshkeypair, ssl_cert]
  - because: It works on images, scripts or offerings from which resources are made.
    modules:
      [cs_iso, disk_offering, cs_disk_offering, network_offering, cs_network_offering, service_offering,
       cs_service_offering, template, cs_template, user_data, vpc_offering, cs_vpc_offering]
  - because: It works on groups, pods, zones or regions, which only group nodes.
    modules:
      [affinity_group, cs_affinitygroup, instance_group, cs_instancegroup, pod, cs_pod, pod_info, region, cs_region,
       zone, cs_zone, zone_info, cs_zone_info]
  - because: It works on the cloud's own settings or ranges of addresses, which do not count as nodes.
    modules:
      [configuration, cs_configuration, configuration_info, traffic_type, cs_traffic_type, vlan_ip_range,
       cs_vlan_ip_range]
  - because: It reads facts about the inventory host itself, which AWX counts already.
    modules: [metadata_facts, cs_facts]
tasks:
  - modules: [network, cs_network]
    when: {state: restarted}
    gives: unnamed
    because: The result of a restart does not name the network.
  - {modules: [lb_rule_member, cs_loadbalancer_rule_member, lb_internal_member], gives: node}
  # This module looks the instance up again before it returns.
  - {modules: [instance], versions: '>=3.3.0,<4.0.0', gives: node}
  - {when: {state: [absent, destroyed, expunged]}, gives: node}
  - when: {poll_async: false}
    gives: varies
    because: A task that does not wait may return before there is an id to report.
