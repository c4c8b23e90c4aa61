# The collection reaches many platforms, so its queries share no facts. A resource with a UUID is named by it, and any
# shorter id gets its platform as a prefix. A device is named by the address that the task gives.
# An LXC container has only a name, and no result says which host it is on. OpenNebula and Nomad have no ids that are
# unique beyond one installation either.
versions: '>=6.6.0,<15.0.0'
defs:
  each: 'def each: [.] | flatten[] | objects;'
  itself: 'def itself: each | {id, name};'
  prefixed: |
    def prefixed($prefix): (.id | numbers, (strings | select(. != ""))) as $id
      | {id: "\($prefix):\($id)", name};
  # OneView's networks have their UUID only in their URI.
  by_uri: 'def by_uri: each | {id: (.uri | strings | split("/")[-1]), name};'
  # DNSimple numbers a domain and its zone apart, so only the name is the same in both. A record has no account.
  dnsimple_zone: |
    def dnsimple_zone: each | select(has("account_id")) | {id: .name, name} | prefixed("dnsimple:zone");
  pve_said: 'def pve_said($pattern): any(.msg | strings; test($pattern));'
  pve_guest: 'def pve_guest: {id: (tostring | select(test("^[0-9]+$")))};'
  # Whether a result of proxmox or proxmox_kvm shows a guest that was there and is no template.
  pve_exists: |-
    def pve_exists:
      if .changed == true then pve_said("to template[.]?$") | not
      else pve_said("^Container config is already|^VM .* (already exists|with vmid = [0-9]+ is "
        + "|is (already (exists|on |running|stopped|shutdown)|not running|running|mounted))") end;
  # The API takes `localhost` for whichever member answers.
  pve_host: 'def pve_host: {id: (strings | select(. != "localhost"))};'
  # A storage of the type `esxi` is only a source to import guests from.
  pve_storage: |-
    def pve_storage($type):
      select($type != "esxi")
      | (if $type == "pbs" then "archive" elif $type | tostring | test("^(lvm|iscsi|rbd|zfs)") then "block"
         else "file" end) as $form
      | {id: ., type: "\($form)_storage", bucket: "storage"};
kinds:
  # Release 11 moved the Proxmox modules to community.proxmox, whose names and identities these must keep.
  proxmox_guest: &proxmox-kind
    name: '"proxmox:\(.id)"'
    identity: '{proxmox_vmid: .id}'
    facts: {infra_type: private_cloud, platform: proxmox}
    local: {called: Proxmox cluster, options: [api_host]}
  proxmox_host: {<<: *proxmox-kind, type: hypervisor, name: '"proxmox:node:\(.id)"', identity: '{proxmox_node: .id}'}
  proxmox_storage: {<<: *proxmox-kind, name: '"proxmox:storage:\(.id)"', identity: '{proxmox_storage: .id}'}
  lxc:
    type: container
    name: '"lxc:\(.id)"[-255:]'
    identity: '{lxc_container: .id}'
    facts: {platform: lxc}
    local: {called: LXC host, options: []}
  lxd: {}
  nomad_job: {type: container, local: {called: Nomad cluster, options: [host]}}
  one_vm: {type: virtual_machine, local: &opennebula {called: OpenNebula cloud, options: [api_url]}}
  one_vnet: {type: subnet, local: *opennebula}
  vm: {type: virtual_machine}
  machine: {type: bare_metal}
  hosted_server: {}
  scaling_group: {type: auto_scaling_group}
  container: {type: container}
  function: {type: serverless_function}
  registry: {type: container_registry}
  network: {type: vpc}
  subnet: {type: subnet}
  firewall: {type: firewall}
  load_balancer: {type: load_balancer}
  zone: {type: dns_service}
  volume: {type: block_storage}
  object_store: {type: object_storage}
  database: {type: database_relational}
  topic: {type: message_queue}
queries:
  # A container that is absent was there only if the task changed something.
  - modules: [lxc_container]
    find:
      lxc: |
        .changed as $changed | .lxc_container | objects
        | select(has("init_pid") and (.state != "absent" or $changed == true)) | {id: .name}
    sample: {changed: true, lxc_container: {name: web, state: running, init_pid: 4242, interfaces: [lo], ips: []}}
  # The diff is there in any mode, and holds the instance as it was. A new instance has no UUID there.
  - modules: [lxd_container]
    find:
      lxd: |
        (.diff.before.instance.config)? | objects
        | {id: .["volatile.uuid"], bucket: "compute",
           type: (if has("volatile.vsock_id") then "virtual_machine" else "container" end)}
    sample: {diff: {before: {instance: {config: {volatile.uuid: &id 5c1e7a90-3b42-4d68-9f05-8a7b6c5d4e21}}}}}
    blank: &new-lxd {changed: true, old_state: absent, actions: [create], diff: {before: {instance: {}}}}
  # It echoes the UUID of a machine that was absent already, and `*` for all machines.
  - modules: [vmadm]
    find:
      vm: |
        select(.uuid != "*" and (.changed == true or (.state | IN("absent", "deleted") | not))) | {id: .uuid, name}
    sample: {changed: false, state: running, uuid: *id, name: web}
    blank: {changed: false, state: absent, uuid: *id}
  - modules: [xenserver_guest, xenserver_guest_info, xenserver_guest_powerstate]
    find: {vm: '.instance | each | select(.is_template != true) | {id: .uuid, name}'}
    sample: {instance: {uuid: *id, name: web, is_template: false}}
    blank: {instance: {uuid: *id, name: golden, is_template: true}}
  - modules: [xenserver_facts]
    find:
      vm: |
        (.ansible_facts.xs_vms[])? | objects
        | select([.is_a_template, .is_a_snapshot, .is_control_domain] | any | not) | {id: .uuid, name: .name_label}
    sample: {ansible_facts: {xs_vms: {web: {uuid: *id, name_label: web, is_a_template: false}}}}
    blank: {ansible_facts: {xs_vms: {dom0: {uuid: *id, is_control_domain: true}, t: {uuid: *id, is_a_template: true}}}}
  # The UUID is the one by which ovirt.ovirt names the machine.
  - modules: [rhevm]
    find: {vm: '.vm | each | {id: .uuid, name}'}
    sample: {vm: {uuid: *id, name: web}}
  # A dead job stays in the list for a while, and a periodic or dispatched job has a child for each run.
  - modules: [nomad_job_info]
    find:
      nomad_job: |
        .result | each | select((.ID | type) == "string" and .Stop != true and (.ParentID // "") == "")
        | {id: "nomad:job:\(.Namespace // "default")/\(.ID)", name: .Name}
    sample: {result: [{ID: api, Name: api, Namespace: default, ParentID: '', Stop: false}]}
    blank: {result: [{ID: old, Stop: true}, {ID: backup/periodic-1700000000, ParentID: backup, Stop: false}]}

  - modules: [one_vm]
    find:
      one_vm: |
        .changed as $changed | .instances, .tagged_instances | each | select(.state != "DONE" or $changed == true)
        | {id: .vm_id, name: .vm_name} | prefixed("opennebula:vm")
    sample: {changed: true, instances: [{vm_id: 0, vm_name: web, state: ACTIVE}], tagged_instances: []}
    blank: {changed: false, instances: [{vm_id: 7, vm_name: old, state: DONE}]}
  - modules: [one_service]
    find: {one_vm: '.roles | each | {id: .ids[]?} | prefixed("opennebula:vm")'}
    sample: {service_id: 3, roles: [{name: web, cardinality: 2, ids: [11, 12]}]}
  - modules: [one_vnet]
    find: {one_vnet: 'prefixed("opennebula:vnet")'}
    sample: {id: 4, name: apps}

  - modules: [ali_instance, ali_instance_info]
    find:
      vm: |
        [(.instances | each | {id: (.instance_id // .id), name: .instance_name}), {id: .ids[]?}] | unique_by(.id)[]
        | prefixed("alibaba:instance")
    sample: {ids: [i-bp1a2b3c4d5e6f7g8h9i], instances: [{instance_id: i-bp1a2b3c4d5e6f7g8h9i, instance_name: web}]}
  - modules: [linode_v4]
    find: {vm: '.instance | each | {id, name: .label} | prefixed("linode:instance")'}
    sample: {instance: {id: 4711, label: web}}
    blank: {changed: false, instance: {}}
  - modules: [linode]
    find: {vm: '.instance, .instances | each | prefixed("linode:instance")'}
    sample: {instance: {id: 4711, name: web}}
  - modules: [sl_vm]
    find: {vm: '.instance | each | {id, name: .hostname} | prefixed("softlayer:vm")'}
    sample: {changed: true, instance: {id: 4711, hostname: web}}
  - modules: [online_server_info]
    find: {machine: '.online_server_info | each | {id, name: .hostname} | prefixed("online:server")'}
    sample: {online_server_info: [{id: 4711, hostname: web}]}
  # The UUID is the one by which openstack.cloud names the server.
  - modules: [ovh_monthly_billing]
    find:
      vm: |
        select(has("ovh_billing_status") or .changed == true)
        | {id: (.invocation.module_args.instance_id? | strings | ascii_downcase)}
    sample: &billed {changed: false, ovh_billing_status: {status: ok}, invocation: {module_args: {instance_id: *id}}}
    blank: {changed: false, msg: The instance does not exist., invocation: {module_args: {instance_id: *id}}}
  - modules: [oci_vcn]
    find:
      network: |
        .changed as $changed | .vcn | each | select(.lifecycle_state != "TERMINATED" or $changed == true)
        | {id, name: .display_name}
    sample: {vcn: {id: ocid1.vcn.oc1.phx.aaaa1111, display_name: apps, lifecycle_state: AVAILABLE}}
    blank: {changed: false, vcn: {id: ocid1.vcn.oc1.phx.aaaa1111, lifecycle_state: TERMINATED}}
  # A removal reports success for any id.
  - modules: [spotinst_aws_elastigroup]
    find:
      scaling_group: |
        select(.message | strings | test("^(Created|Updated)")) | {id: .group_id} | prefixed("spotinst:group")
    sample: {changed: true, group_id: sig-1a2b3c4d, message: Created group Successfully.}
    blank: {changed: true, group_id: sig-1a2b3c4d, message: Deleted group successfully.}

  - {modules: [hwc_ecs_instance], find: {vm: itself}, sample: &top {id: *id, name: web}}
  - {modules: [hwc_evs_disk], find: {volume: itself}, sample: *top}
  - {modules: [hwc_network_vpc], find: {network: itself}, sample: *top}
  - {modules: [hwc_vpc_subnet], find: {subnet: itself}, sample: *top}
  - {modules: [hwc_vpc_security_group], find: {firewall: itself}, sample: *top}
  - modules: [hwc_vpc_security_group_rule]
    find: {firewall: '{id: .security_group_id}'}
    sample: {direction: ingress, security_group_id: *id}
  - modules: [hwc_vpc_route, hwc_vpc_peering_connect]
    find: {network: '{id: (.vpc_id // .local_vpc_id)}'}
    sample: {destination: 10.1.0.0/16, vpc_id: *id}
  - modules: [hwc_smn_topic]
    find: {topic: '{id: .topic_urn, name}'}
    sample: {topic_urn: 'urn:smn:eu-west-0:0a1b2c:alerts', name: alerts}

  # The server is in `msg`, which in check mode and after a removal holds only a status.
  - modules: [scaleway_compute]
    find: {vm: .msg | itself}
    sample: {msg: *top}
    blank: {changed: true, msg: {status: A server would be created.}}
  - modules: [scaleway_server_info]
    find: {vm: .scaleway_server_info | itself}
    sample: {scaleway_server_info: [*top]}
  - modules: [scaleway_compute_private_network]
    find: {vm: '.scaleway_compute_private_network | each | .private_nic // . | each | {id: .server_id}'}
    sample: {scaleway_compute_private_network: {private_nic: {server_id: *id}}}
  - modules: [scaleway_ip, scaleway_ip_info]
    find: {vm: '.scaleway_ip, .scaleway_ip_info | each | .ip // . | each | .server | itself'}
    sample: {scaleway_ip: {address: 192.0.2.7, server: *top}}
    blank: {scaleway_ip: {id: *id, address: 192.0.2.7, server: null}}
  - modules: [scaleway_user_data]
    find: {vm: 'select(.msg | type == "object") | {id: .invocation.module_args.server_id?}'}
    sample: &user-data {changed: true, msg: {cloud-init: ''}, invocation: {module_args: {server_id: *id}}}
    blank: {changed: false, msg: 'Error during user_data fetching: 404', invocation: {module_args: {server_id: *id}}}
  - modules: [scaleway_volume, scaleway_volume_info]
    find: {volume: '.data.volume?, .scaleway_volume_info | itself'}
    sample: {changed: true, data: {volume: *top}}
  # Check mode makes up an id, and gives nothing else.
  - modules: [scaleway_security_group, scaleway_security_group_info]
    find: {firewall: '.scaleway_security_group, .scaleway_security_group_info | itself | select(.name)'}
    sample: {scaleway_security_group: *top}
    blank: {changed: true, scaleway_security_group: {id: *id}}
  - modules: [scaleway_private_network]
    find: {network: .scaleway_private_network | itself}
    sample: {scaleway_private_network: *top}
  - {modules: [scaleway_lb], find: {load_balancer: .scaleway_lb | itself}, sample: {scaleway_lb: *top}}
  - modules: [scaleway_container, scaleway_container_info]
    find: {container: .container | itself}
    sample: {container: *top}
  - modules: [scaleway_container_registry, scaleway_container_registry_info]
    find: {registry: .container_registry | itself}
    sample: {container_registry: *top}
  - modules: [scaleway_function, scaleway_function_info]
    find: {function: .function | itself}
    sample: {function: *top}

  - modules: [packet_device]
    find: {machine: '.devices | each | {id, name: .hostname}'}
    sample: {devices: [{id: *id, hostname: web}]}
  - {modules: [packet_ip_subnet], find: {machine: '{id: .device_id}'}, sample: {device_id: *id}}
  - {modules: [packet_volume], find: {volume: itself}, sample: *top}
  - modules: [packet_volume_attachment]
    find: {volume: '{id: .volume_id}', machine: '{id: .device_id}'}
    sample: {volume_id: *id, device_id: 0d9c8b7a-6f5e-4d3c-8b2a-190817263544}

  - modules: [memset_server_info]
    find:
      hosted_server: |
        .memset_api | each | (if .type == "fullserver" then "bare_metal" else "virtual_machine" end) as $type
        | {id: .name, name: .nickname} | prefixed("memset:server") | . + {type: $type, bucket: "compute"}
    sample: {memset_api: {name: acmeaa1, nickname: web, type: miniserver}}
  - modules: [memset_memstore_info]
    find:
      object_store: |
        select(.memset_api | type == "object") | {id: .invocation.module_args.name?} | prefixed("memset:memstore")
    sample: &memstore {memset_api: {containers: 2}, invocation: {module_args: {name: msacmeaa1}}}
  - modules: [memset_zone]
    find: {zone: '.memset_api | each | {id, name: .nickname} | prefixed("memset:zone")'}
    sample: {memset_api: {id: 0a1b2c3d4e5f60718293a4b5c6d7e8f9, nickname: example.org}}
  - modules: [dnsimple]
    find: {zone: .result | dnsimple_zone}
    sample: {result: {id: 7, account_id: 1, name: example.org}}
    blank: &record {result: {id: 9, zone_id: example.org, name: www, type: A}}
  - modules: [dnsimple_info]
    find: {zone: .dnsimple_domain_info | dnsimple_zone}
    sample: {dnsimple_domain_info: [{id: 8, account_id: 1, name: example.org}]}
  # FreeIPA wraps a DNS name in an object for clients that state a recent version of its API.
  - modules: [ipa_dnszone]
    find:
      zone: |
        (.zone.idnsname[0])? | .__dns_name__? // . | strings | ascii_downcase | rtrimstr(".")
        | {id: "ipa:zone:\(.)", name: .}
    sample: {zone: {idnsname: [{__dns_name__: example.org.}]}}

  - modules: [lxca_nodes]
    find: {machine: '.result | each | .nodeList // . | each | {id: .uuid, name} | prefixed("lxca:node")'}
    sample: {result: {nodeList: [{uuid: 5C1E7A903B424D689F058A7B6C5D4E21, name: web}]}}
  - modules: [oneview_enclosure_info]
    find: {machine: '.enclosures | each | {id: .uuid, name} | prefixed("oneview:enclosure")'}
    sample: {enclosures: [{uuid: 09ABC123X4Y5, name: rack1}]}
  - modules: [oneview_ethernet_network, oneview_fc_network, oneview_fcoe_network]
    find:
      subnet: |
        .ansible_facts | objects | .ethernet_network, .ethernet_network_bulk, .fc_network, .fcoe_network | by_uri
    sample:
      ansible_facts: {fc_network: &fabric {uri: /rest/fc-networks/5c1e7a90-3b42-4d68-9f05-8a7b6c5d4e21, name: san-a}}
  - modules: [oneview_ethernet_network_info, oneview_fc_network_info, oneview_fcoe_network_info]
    find: {subnet: '.ethernet_networks, .fc_networks, .fcoe_networks | by_uri'}
    sample: {fc_networks: [*fabric]}
  # IPMI's own port is left out of the name, which is then the same as over Redfish.
  - modules: [ipmi_boot, ipmi_power]
    find:
      device: |
        select(has("msg") | not) | .invocation.module_args | objects
        | select(has("port")) | (.name | address | select(. != "")) as $host
        | {id: (if .port == 623 then $host else "\($host):\(.port)" end)}
    type: bare_metal
    sample: &ipmi {changed: false, powerstate: 'on', invocation: {module_args: {name: bmc1.example.org, port: 623}}}
    blank: {changed: false, msg: timeout, invocation: {module_args: {name: bmc1.example.org, port: 623}}}

  # The rest are clouds whose modules only older releases have.
  - modules: [clc_server, clc_modify_server, clc_blueprint_package, clc_publicip, clc_server_snapshot]
    find: {vm: '{id: (.server_ids[]? | strings | ascii_downcase)} | prefixed("centurylink:server")'}
    sample: {changed: true, server_ids: [UC1ACMEWEB01]}
  - {modules: [dimensiondata_network], find: {network: .network | itself}, sample: {network: *top}}
  - {modules: [dimensiondata_vlan], find: {subnet: .vlan | itself}, sample: {vlan: *top}}
  - modules: [oneandone_server]
    find: {vm: '.servers | each | prefixed("oneandone")'}
    sample: {servers: [&hex {id: 5C1E7A903B424D689F058A7B6C5D4E21, name: web}]}
  - modules: [oneandone_firewall_policy]
    find: {firewall: '.firewall_policy | each | prefixed("oneandone")'}
    sample: {firewall_policy: *hex}
  - modules: [oneandone_load_balancer]
    find: {load_balancer: '.load_balancer | each | prefixed("oneandone")'}
    sample: {load_balancer: *hex}
  - modules: [oneandone_private_network]
    find: {network: '.private_network | each | prefixed("oneandone")'}
    sample: {private_network: *hex}
  - {modules: [profitbricks], find: {vm: .machines | itself}, sample: {machines: [{id: *id}]}}
  - {modules: [profitbricks_volume], find: {volume: .volumes | itself}, sample: {volumes: [{id: *id}]}}
  - modules: [rax]
    find: {vm: '[.instances, .success | itself] | unique_by(.id)[]'}
    sample: {instances: [*top], success: [*top]}
  - {modules: [rax_facts], find: {vm: .ansible_facts | itself}, sample: {ansible_facts: *top}}
  - {modules: [rax_cbs, rax_cbs_attachments], find: {volume: .volume | itself}, sample: {volume: *top}}
  - {modules: [rax_cdb], find: {database: .cdb | itself}, sample: {cdb: *top}}
  - modules: [rax_clb, rax_clb_ssl]
    find: {load_balancer: '.balancer | each | prefixed("rackspace:load_balancer")'}
    sample: {balancer: {id: 4711, name: web}}
  - modules: [rax_dns]
    find: {zone: '.domain | each | prefixed("rackspace:domain")'}
    sample: {domain: {id: 4711, name: example.org}}
  - modules: [rax_network]
    find: {network: '.networks | each | {id, name: .label}'}
    sample: {networks: [{id: *id, label: apps}]}
  - modules: [rax_scaling_group]
    find: {scaling_group: .autoscale_group | itself}
    sample: {autoscale_group: *top}

  # A clone that is already there returns the vmid of its source, and has its own in the message.
  - modules: [proxmox_kvm]
    versions: &proxmox '>=6.6.0,<11.0.0'
    type: virtual_machine
    find:
      proxmox_guest: |
        select(.invocation.module_args.template != true or .invocation.module_args.clone != null)
        | (.msg | strings | capture("^vmid (?<id>[0-9]+) with VM name .* already exists$").id)
          // (select(pve_exists) | .vmid)
        | pve_guest
    sample: {changed: true, vmid: 100, msg: VM 100 started, status: stopped}
    blank: {changed: false, vmid: 555}
  # Early releases have the vmid only in the message, and not even there if the container is up to date.
  - modules: [proxmox]
    versions: *proxmox
    type: container
    find:
      proxmox_guest: |
        select(pve_exists)
        | .vmid // (.msg | strings | capture("(^(Deployed |Cloned )?VM|vmid =|ID number) (?<id>[0-9]+)").id)
          // .invocation.module_args.vmid
        | pve_guest
    sample: {changed: true, msg: Cloned VM 101 from 800}
    blank: {changed: false, msg: VM 555 does not exist}
  - modules: [proxmox_disk, proxmox_nic]
    versions: *proxmox
    type: virtual_machine
    find: {proxmox_guest: 'select(.changed == true or pve_said("^(Disk|Nic) ")) | .vmid | pve_guest'}
    sample: {changed: false, vmid: 100, msg: Nic net0 unchanged on VM with vmid 100}
    blank: {changed: false, vmid: 555, msg: 'Unable to change nic net0 on VM with vmid 555: 500'}
  # The result does not say whether the guest is a container.
  - modules: [proxmox_snap]
    versions: *proxmox
    type: virtual_machine
    find: {proxmox_guest: 'select(pve_said("^Snapshot ")) | .invocation.module_args.vmid | pve_guest'}
    sample: {changed: true, msg: Snapshot before created, invocation: {module_args: {vmid: '100'}}}
    blank: {changed: false, msg: VM with vmid 555 does not exist in cluster, invocation: {module_args: {vmid: '555'}}}
  - modules: [proxmox_vm_info]
    versions: *proxmox
    find:
      proxmox_guest: |
        .proxmox_vms[]? | objects | select(.template | IN(true, 1) | not)
        | (.vmid | pve_guest)
          + {name, type: (if .type == "lxc" then "container" else "virtual_machine" end), bucket: "compute"}
    sample: {proxmox_vms: [{vmid: 100, name: web, type: qemu, template: false}]}
    blank: {proxmox_vms: [{vmid: 9000, name: debian, type: qemu, template: true}]}
  - modules: [proxmox_node_info]
    versions: *proxmox
    find: {proxmox_host: '.proxmox_nodes[]? | objects | .node | pve_host'}
    sample: {proxmox_nodes: [{id: node/pve1, node: pve1, status: online}]}
  - modules: [proxmox_storage_info]
    versions: *proxmox
    find: {proxmox_storage: '.proxmox_storages[]? | objects | .type as $type | .storage | pve_storage($type)'}
    sample: {proxmox_storages: [{storage: local-lvm, type: lvmthin}]}
    blank: {proxmox_storages: [{storage: old-cluster, type: esxi}]}
  # A volume's id starts with its storage, and goes on with a folder only where that holds files.
  - modules: [proxmox_storage_contents_info]
    versions: *proxmox
    find:
      proxmox_storage: |
        .proxmox_storage_content[]? | objects | (.format | tostring) as $format | .volid | strings
        | (if $format | startswith("pbs-") then "pbs" elif $format == "vmx" then "esxi"
           elif test(":([0-9]+|[a-z]+)/") then "dir" else "lvm" end) as $type
        | split(":")[0] | pve_storage($type)
    sample: {proxmox_storage_content: [{volid: 'local:iso/debian.iso', format: iso}]}
devices:
  # CheckAvailability succeeds even if nothing answers, and GetSessions even if the login is refused.
  - modules: [redfish_info]
    options: [baseuri]
    type: bare_metal
    reached: |
      .redfish_facts | objects
      | any(.service.available?, .session.ret?; . == true) or (del(.service, .session) | length > 0)
    sample: {redfish_facts: {system: {ret: true, entries: []}}}
    blank: {redfish_facts: {service: {ret: true, available: false}, session: {ret: false}}}
  - modules: [redfish_command]
    options: [baseuri]
    type: bare_metal
    reached: has("session")
    sample: &acted {changed: false, msg: Action was successful, session: {}}
  # An unchanged success differs from a failure only in its wording.
  - modules: [redfish_config, idrac_redfish_config, xcc_redfish_command]
    options: [baseuri]
    type: bare_metal
    reached: |
      .changed == true or has("redfish_facts") or any(.msg | strings;
        test("already (set|inserted|ejected)|^(Action was successful|No VirtualMedia image|VolumeCollection)"))
    sample: {changed: false, msg: BIOS attributes already set}
  # It succeeds even if nothing answers.
  - modules: [ilo_redfish_info]
    options: [baseuri]
    type: bare_metal
    reached: any(.ilo_redfish_info[]?.ret?; . == true)
    sample: {ilo_redfish_info: {GetiLOSessions: {ret: true, msg: []}}}
    blank: {ilo_redfish_info: {GetiLOSessions: {ret: false, msg: URL Error on GET request}}}
  - modules: [idrac_redfish_command, idrac_redfish_info, ilo_redfish_command, ilo_redfish_config]
    options: [baseuri]
    type: bare_metal
  - {modules: [wdc_redfish_info], options: [baseuri], type: block_storage}
  # In check mode an upload of firmware asks the enclosure nothing.
  - modules: [wdc_redfish_command, ocapi_command, ocapi_info]
    options: [baseuri]
    type: block_storage
    reached: has("session") and (.invocation.module_args.command? != "FWUpload" or .msg == "Action was successful.")
    sample: *acted
  # With some states it asks the iLO nothing, unless the task gives a medium.
  - modules: [hpilo_boot]
    options: [host]
    type: bare_metal
    reached: has("power") and (.power != "UNKNOWN" or .invocation.module_args.media? != null)
    sample: {changed: false, power: 'OFF'}
    blank: {changed: false, power: UNKNOWN}
  # SNMP does not say what kind of device answers, so it gets the most general type.
  - {modules: [hpilo_info, snmp_facts], options: [host], type: bare_metal}
  - {modules: [ipmi_boot, ipmi_power], options: [name]}
  - {modules: [imc_rest], options: [hostname, host, ip], type: bare_metal}
  - modules: ['ibm_sa_*']
    options: [endpoints]
    type: block_storage
    reached: .changed == true or (.msg // "state unchanged." | strings | endswith("state unchanged."))
    sample: {changed: false, msg: Domain 'apps' state unchanged.}
  - modules: [ss_3par_cpg]
    options: [storage_system_ip]
    type: block_storage
    reached: .changed == true or (.msg | IN("CPG already present", "CPG does not exist"))
    sample: {changed: false, msg: CPG already present}
  - {modules: [emc_vnx_sg_member], options: [sp_address], type: block_storage}
  - {modules: [vexata_eg, vexata_volume], options: [array], type: block_storage}
  # A look-up or a removal also succeeds, with no result, if nothing answers.
  - modules: ['utm_*']
    options: [utm_host]
    type: firewall
    reached: .changed == true or has("result")
    sample: {changed: false, result: {name: intranet}}
    blank: {changed: false}
ran:
  - {versions: '>=14.0.0,<15.0.0', against: LXC 5.0, modules: [lxc_container]}
  - versions: '>=14.0.0,<15.0.0'
    against: a small Redfish server of ours
    modules:
      [idrac_redfish_command, idrac_redfish_config, idrac_redfish_info, ilo_redfish_config, ilo_redfish_info,
       redfish_command, redfish_config, redfish_info, xcc_redfish_command]
unnamed:
  - because: Its result does not name the resources that the tool manages.
    modules: [serverless, terraform]
  - because: Its result does not name the container or zone.
    modules: [atomic_container, solaris_zone]
  - because: Its result is a plan or an evaluation, which does not give both the job's name and its namespace.
    modules: [nomad_job]
  - because: Its result does not name the host.
    modules: [one_host]
  - because: Its result does not name the server.
    modules: [hwc_vpc_eip, hwc_vpc_port, ovh_ip_failover, profitbricks_nic, profitbricks_volume_attachments, rax_meta]
  - because: Its result does not name the load balancer by its id.
    modules: [clc_loadbalancer, ovh_ip_loadbalancing_backend, rax_clb_nodes]
  - because: Its result does not name the security group.
    modules: [scaleway_security_group_rule]
  - because: Its result does not name the database instance or scaling group that it works in.
    modules: [rax_cdb_database, rax_cdb_user, rax_scaling_policy]
  - because: Its result gives only a name, which is unique only within one account and region.
    modules: [rax_files, rax_files_objects, rax_queue]
  - because: Its result names the source of a snapshot or backup, but that source may have been deleted since.
    modules: [scaleway_database_backup, scaleway_snapshot_info]
  - because: Its result does not show that the machine exists.
    modules: [cobbler_system, stacki_host, wakeonlan]
  - because: Its result repeats the name of the zone, whether or not that exists.
    modules: [udm_dns_zone]
  - because: Its result lists management modules, of which one chassis may have two.
    modules: [lxca_cmms]
  - because: Its result describes the whole account, and does not say which functions the task worked on.
    modules: [pubnub_blocks]
  - because: Its result lists the backup tasks, not the guests that they saved.
    modules: [proxmox_backup]
no-node:
  - because: It sends a message.
    modules:
      [bearychat, campfire, catapult, cisco_webex, discord, flowdock, google_chat, grove, hipchat, irc, jabber,
       logentries_msg, mail, matrix, mattermost, mqtt, nexmo, office_365_connector_card, pushbullet, pushover,
       rocketchat, sendgrid, slack, syslogger, telegram, twilio, typetalk]
  - because: It works on the events, checks or settings of a monitoring service, which do not count as nodes.
    modules:
      ['datadog_*', 'pagerduty*', 'rax_mon_*', 'spectrum_*', airbrake_deployment, alerta_customer, bigpanda,
       circonus_annotation, clc_alert_policy, honeybadger_deployment, icinga2_downtime, icinga2_host,
       librato_annotation, newrelic_deployment, oneandone_monitoring_policy, pingdom, rollbar_deployment,
       sensu_silence, stackdriver, statsd, statusio_maintenance, uptimerobot]
  - because: It works on DNS records; only their zone can be a node.
    modules:
      [cloudflare_dns, dnsmadeeasy, gandi_livedns, ipa_dnsrecord, memset_dns_reload, memset_zone_domain,
       memset_zone_record, netcup_dns, nsupdate, rax_dns_record, udm_dns_record]
  - because: It works on the accounts, entries or settings of an identity server, which do not count as nodes.
    modules: ['ipa_*', 'keycloak_*', udm_group, udm_user]
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      ['pritunl_org*', 'pritunl_user*', heroku_collaborator, manageiq_group, manageiq_tenant, manageiq_user,
       nomad_token, online_user_info, rax_identity, scaleway_organization_info]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules: [onepassword_info, packet_sshkey, rax_keypair, scaleway_sshkey]
  - because: It works on the repositories, issues or settings of a code hosting service or an issue tracker, which do not count as nodes.
    modules: ['bitbucket_*', 'github_*', 'gitlab_*', jira, taiga_issue]
  - because: It works on the jobs, content or settings of a server, which do not count as nodes.
    modules:
      ['manageiq_alert*', 'manageiq_policies*', 'manageiq_tags*', 'rundeck_*', 'webfaction_*', jenkins_build,
       jenkins_build_info, jenkins_credential, jenkins_job, jenkins_job_info, jenkins_node, manageiq_provider,
       oneview_san_manager, oneview_san_manager_info, sap_task_list_execute]
  - because: It works on the entries of a key-value store or service registry, which do not count as nodes.
    modules: ['consul_*', znode]
  - because: It works inside a database server, which counts as an inventory host or as a resource of its cloud.
    modules: ['vertica_*', hana_query, mssql_db, mssql_script, odbc]
  - because: It looks up or reserves IP addresses, which do not count as nodes.
    modules:
      [hwc_vpc_private_ip, infinity, ip2location_info, ipbase_info, ipify_facts, ipinfoio_facts, omapi_host,
       oneandone_public_ip]
  - because: It works on images, templates or policies, which do not count as nodes.
    modules:
      [clc_aa_policy, clc_firewall_policy, imgadm, one_image, one_image_info, one_template,
       oneview_logical_interconnect_group, oneview_logical_interconnect_group_info, packer, scaleway_image_info]
  - because: It works on a project, namespace or group, which only holds other things.
    modules:
      [clc_group, lxd_project, oneview_datacenter_info, oneview_network_set, oneview_network_set_info, packet_project,
       profitbricks_datacenter, scaleway_container_namespace, scaleway_container_namespace_info,
       scaleway_function_namespace, scaleway_function_namespace_info]
  - because: It works on a host's own software, data or hardware, and AWX counts inventory hosts already.
    modules:
      [apache2_mod_proxy, appimage, hponcfg, kopia_repository, layman, nginx_status_info, opendj_backendprop,
       rhn_channel, rhn_register, udm_share]
  - because: It works on accounts, realms or permissions, which do not count as nodes.
    modules: [proxmox_domain_info, proxmox_group_info, proxmox_user_info]
  - because: It works on pools, which only group nodes.
    modules: [proxmox_pool, proxmox_pool_member]
  - because: It works on images and container templates, which do not count as nodes.
    modules: [proxmox_template]
  - because: It reads the schedule of backups or the log of tasks, which do not count as nodes.
    modules: [proxmox_backup_info, proxmox_tasks_info]
tasks:
  - modules:
      [dimensiondata_network, dimensiondata_vlan, hwc_ecs_instance, hwc_evs_disk, hwc_network_vpc, hwc_smn_topic,
       hwc_vpc_peering_connect, hwc_vpc_route, hwc_vpc_security_group, hwc_vpc_security_group_rule, hwc_vpc_subnet,
       ipa_dnszone, one_service, one_vnet, oneview_ethernet_network, oneview_fc_network, oneview_fcoe_network,
       profitbricks, profitbricks_volume, scaleway_compute, scaleway_compute_private_network, scaleway_ip, scaleway_lb,
       scaleway_private_network, scaleway_security_group, scaleway_volume, sl_vm, spotinst_aws_elastigroup]
    when: {state: absent}
    gives: unnamed
    because: &removal The result of a removal does not name the resource.
  - modules: [memset_zone]
    when: {state: absent}
    gives: varies
    because: The result of a removal is the API's own reply, which may not name the zone.
  - modules: [lxd_container]
    when: {ignore_volatile_options: true}
    gives: unnamed
    because: With ignore_volatile_options the result leaves out the UUID of the instance.
    result: {changed: true, diff: {before: {instance: {config: {limits.cpu: '2'}}}}}
  - {modules: [lxd_container], when: {state: absent}, gives: node}
  - modules: [lxd_container]
    gives: varies
    because: The result names the instance only if it was there before the task.
    result: *new-lxd
  - modules: [rhevm]
    when: {state: ping}
    gives: no-node
    because: It only tests the connection.
  - modules: [rhevm]
    when: {state: cd}
    gives: unnamed
    because: When the task changes the CD, the result does not name the machine.
  - modules: [rhevm]
    when: {type: host}
    gives: unnamed
    because: The result does not name a host.
  - modules: [xenserver_guest]
    when: {is_template: true}
    gives: no-node
    because: It works on a template, which does not count as a node.
    result: {changed: true, instance: {uuid: *id, is_template: true}}
  - modules: [oneview_ethernet_network]
    when: {state: default_bandwidth_reset}
    gives: unnamed
    because: The result names only the network's connection template.
  - modules: [profitbricks]
    when: {state: [running, stopped]}
    gives: unnamed
    because: The result names only the servers that the task creates.
  - modules: [scaleway_volume, sl_vm]
    gives: varies
    because: The result names the resource only if the task creates it.
  - {modules: [clc_server], when: {exact_count: null}, gives: node}
  - modules: [clc_server, clc_modify_server, clc_publicip, clc_server_snapshot]
    gives: varies
    because: The result names only the servers that the task changes.
  - modules: [scaleway_ip]
    when: {server: null}
    gives: no-node
    because: An address that is not assigned to a server does not count as a node.
  # A record at the top of its zone has an empty name, but every record has a type.
  - modules: [dnsimple]
    when: {type: '*'}
    gives: no-node
    because: &records It works on DNS records; only their zone can be a node.
    result: *record
  - {modules: [dnsimple], when: {record_ids: '*'}, gives: no-node, because: *records}
  - {modules: [dnsimple], when: {state: absent}, gives: unnamed, because: *removal}
  - {modules: [dnsimple_info], when: {name: '*'}, gives: no-node, because: *records}
  - modules: [wdc_redfish_command, wdc_redfish_info]
    when: {baseuri: null}
    gives: unnamed
    because: The task lists the addresses of several I/O modules, and its result does not say which one answered.
    result: {changed: true, session: {}, invocation: {module_args: {baseuri: null, ioms: [iom1, iom2]}}}
  - modules: [ipmi_boot, ipmi_power]
    gives: invocation
    because: &arguments Only its arguments name the node.
    result: *ipmi
  - {modules: [ovh_monthly_billing], gives: invocation, because: *arguments, result: *billed}
  - {modules: [scaleway_user_data], gives: invocation, because: *arguments, result: *user-data}
  - {modules: [memset_memstore_info], gives: invocation, because: *arguments, result: *memstore}
  - modules: [proxmox, proxmox_kvm]
    versions: *proxmox
    when: {state: template}
    gives: no-node
    because: &pve-template It makes a template, which does not count as a node.
    result: {changed: true, vmid: 9000, msg: VM 9000 is converting to template}
  - modules: [proxmox_kvm]
    versions: *proxmox
    when: {template: true, clone: null}
    gives: no-node
    because: *pve-template
    result: {changed: true, vmid: 9000, invocation: {module_args: {template: true}}}
  - modules: [proxmox_snap]
    versions: *proxmox
    when: {vmid: '*'}
    gives: invocation
    because: Only the task's arguments name the guest.
    result: {changed: true, msg: Snapshot before created, invocation: {module_args: {vmid: '100'}}}
  - modules: [proxmox_snap]
    versions: *proxmox
    gives: unnamed
    because: Guests are counted by vmid, which the result lacks and the task does not give.
    result: {changed: true, msg: Snapshot before created, invocation: {module_args: {hostname: web}}}
