# No result holds a UUID of a guest or the name of its cluster, so a guest is named by its vmid, which virtual machines
# and containers share. `api_host` stays out of names, since any member of a cluster may serve the API.
# Successes and failures both have `msg` and `vmid`, so only the message tells them apart if nothing changed.
versions: '>=1.0.0,<3.0.0'
facts: {infra_type: private_cloud, platform: proxmox}
installation: {called: Proxmox cluster, options: [api_host]}
defs:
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
  guest: {local: true, name: '"proxmox:\(.id)"', identity: '{proxmox_vmid: .id}'}
  host: {type: hypervisor, local: true, name: '"proxmox:node:\(.id)"', identity: '{proxmox_node: .id}'}
  storage: {local: true, name: '"proxmox:storage:\(.id)"', identity: '{proxmox_storage: .id}'}
  vnet: {type: vpc, local: true, name: '"proxmox:vnet:\(.id)"', identity: '{proxmox_vnet: .id}'}
  subnet: {type: subnet, local: true, name: '"proxmox:subnet:\(.id)"', identity: '{proxmox_subnet: .id}'}
queries:
  # A clone that is already there returns the vmid of its source, and has its own in the message.
  - modules: [proxmox_kvm]
    type: virtual_machine
    find:
      guest: |
        select(.invocation.module_args.template != true or .invocation.module_args.clone != null)
        | (.msg | strings | capture("^vmid (?<id>[0-9]+) with VM name .* already exists$").id)
          // (select(pve_exists) | .vmid)
        | pve_guest
    sample: {changed: true, vmid: 100, msg: VM 100 started, status: stopped}
    blank: {changed: false, vmid: 555}
  - modules: [proxmox]
    type: container
    find: {guest: select(pve_exists) | .vmid | pve_guest}
    sample: {changed: true, vmid: '101', msg: VM cache (101) started.}
    blank: {changed: false, vmid: 555, msg: VM 555 is already absent.}
  - modules: [proxmox_disk, proxmox_nic, proxmox_sendkey]
    type: virtual_machine
    find: {guest: 'select(.changed == true or pve_said("^(Disk|Nic) ")) | .vmid | pve_guest'}
    sample: {changed: false, vmid: 100, msg: Nic net0 unchanged on VM with vmid 100}
    blank: {changed: false, vmid: 555, msg: 'Unable to change nic net0 on VM with vmid 555: 500'}
  # These results do not say whether the guest is a container.
  - modules: [proxmox_snap]
    type: virtual_machine
    find: {guest: 'select(pve_said("^Snapshot ")) | .invocation.module_args.vmid | pve_guest'}
    sample: {changed: true, msg: Snapshot before created, invocation: {module_args: {vmid: '100'}}}
    blank: {changed: false, msg: VM with vmid 555 does not exist in cluster, invocation: {module_args: {vmid: '555'}}}
  - modules: [proxmox_snap_info]
    type: virtual_machine
    find: {guest: select(.snapshots or .snapshot) | .invocation.module_args.vmid | pve_guest}
    sample: {changed: false, snapshots: [{name: current}], invocation: {module_args: {vmid: '100'}}}
  - modules: [proxmox_vm_info]
    find:
      guest: |
        .proxmox_vms[]? | objects | select(.template | IN(true, 1) | not)
        | (.vmid | pve_guest)
          + {name, type: (if .type == "lxc" then "container" else "virtual_machine" end), bucket: "compute"}
    sample: {proxmox_vms: [{vmid: 100, name: web, type: qemu, template: false}]}
    blank: {proxmox_vms: [{vmid: 9000, name: debian, type: qemu, template: true}]}
  - modules: [proxmox_node_info]
    find: {host: '.proxmox_nodes[]? | objects | .node | pve_host'}
    sample: {proxmox_nodes: [{id: node/pve1, node: pve1, status: online}]}
  - modules: [proxmox_cluster_status_info]
    find: {host: '.cluster_status[]? | objects | select(.type == "node") | .name | pve_host'}
    sample: {cluster_status: [{type: node, id: node/pve1, name: pve1}]}
    blank: {cluster_status: [{type: cluster, id: cluster, name: lab}]}
  - modules: [proxmox_cluster_join_info]
    find: {host: '.cluster_join | objects | .nodelist[]? | objects | .name | pve_host'}
    sample: {cluster_join: {nodelist: [{name: pve1, nodeid: '1'}]}}
  - modules:
      [proxmox_acme_certificate, proxmox_node_firewall, proxmox_node_firewall_info, proxmox_node_firewall_options,
       proxmox_node_firewall_options_info]
    find: {host: .node_name | pve_host}
    sample: {changed: false, node_name: pve1, enabled: true}
  - modules: [proxmox_ceph_mds, proxmox_ceph_mgr, proxmox_ceph_mon]
    find: {host: .mds // .manager // .monitor | pve_host}
    sample: {changed: true, msg: Monitor pve1 added, monitor: pve1}
  - modules: [proxmox_acme_certificates_info, proxmox_node, proxmox_node_network_info]
    find: {host: select(has("msg") | not) | .invocation.module_args | .node_name // .node | pve_host}
    sample: {changed: false, invocation: {module_args: {node_name: pve1}}}
    blank: {changed: false, msg: No such node., invocation: {module_args: {node_name: pve9}}}
  - modules: [proxmox_ceph_osd, proxmox_node_network]
    find:
      host: |
        select(.changed == true or pve_said("^(Interface|Osd) [^ ]+ (already|not present|does not exist)|^No staged"
          + "|is already an osd"))
        | .invocation.module_args.node | pve_host
    sample: {changed: true, msg: Osd added., invocation: {module_args: {node: pve1}}}
    blank: {changed: false, msg: Node pve9 does not exist., invocation: {module_args: {node: pve9}}}
  # Only the arguments hold the storage's type. Where they do not, it is taken for file storage.
  - modules: [proxmox_storage]
    find:
      storage: |
        .invocation.module_args.type as $type | .msg | strings
        | capture("^Storage '(?<id>[^'*]+)' (already present|[a-z]+ successfully|would be (updated|deleted))").id
        | pve_storage($type)
    sample: {changed: true, msg: Storage 'isos' created successfully.}
    blank: {changed: true, msg: Storage 'isos' would be created.}
  - modules: [proxmox_storage_info]
    find: {storage: '.proxmox_storages[]? | objects | .type as $type | .storage | pve_storage($type)'}
    sample: {proxmox_storages: [{storage: local-lvm, type: lvmthin}]}
    blank: {proxmox_storages: [{storage: old-cluster, type: esxi}]}
  # A volume's id starts with its storage, and goes on with a folder only where that holds files.
  - modules: [proxmox_storage_contents_info]
    find:
      storage: |
        .proxmox_storage_content[]? | objects | (.format | tostring) as $format | .volid | strings
        | (if $format | startswith("pbs-") then "pbs" elif $format == "vmx" then "esxi"
           elif test(":([0-9]+|[a-z]+)/") then "dir" else "lvm" end) as $type
        | split(":")[0] | pve_storage($type)
    sample: {proxmox_storage_content: [{volid: 'local:iso/debian.iso', format: iso}]}
  - modules: [proxmox_vnet]
    find: {vnet: 'select(.changed == true or pve_said("in desired state")) | {id: .vnet}'}
    sample: {changed: true, vnet: apps, msg: Create new vnet apps}
    blank: {changed: false, vnet: gone, msg: vnet already doesn't exist  gone}
  - modules: [proxmox_subnet]
    find: {subnet: 'select(.changed == true or pve_said("is already present")) | {id: .subnet}'}
    sample: {changed: true, subnet: lab-10.0.0.0-24, msg: Created new subnet 10.0.0.0/24}
    blank: {changed: false, subnet: lab-10.9.0.0-24, msg: subnet lab-10.9.0.0-24 already not present.}
  - modules: [proxmox_vnet_info]
    find:
      vnet: '.vnets[]? | objects | {id: .vnet}'
      subnet: '.vnets[]? | objects | .subnets[]? | objects | {id: .subnet}'
    sample: {vnets: [{vnet: apps, zone: lab, subnets: [{subnet: lab-10.0.0.0-24, cidr: 10.0.0.0/24}]}]}
ran:
  - versions: '>=2.0.0,<3.0.0'
    against: playgraph's own stand-in for the Proxmox VE 8 API
    modules:
      [proxmox, proxmox_ceph_mon, proxmox_cluster_join_info, proxmox_cluster_status_info, proxmox_disk, proxmox_kvm,
       proxmox_nic, proxmox_node, proxmox_node_firewall_options_info, proxmox_node_info, proxmox_node_network_info,
       proxmox_sendkey, proxmox_snap, proxmox_snap_info, proxmox_storage, proxmox_storage_contents_info,
       proxmox_storage_info, proxmox_subnet, proxmox_vm_info, proxmox_vnet, proxmox_vnet_info]
unnamed:
  - because: Its result lists the backup tasks, not the guests that they saved.
    modules: [proxmox_backup]
  - because: Its result does not name the guest.
    modules: [proxmox_cluster_ha_resources]
  - because: Its result does not name the host that makes or joins the cluster.
    modules: [proxmox_cluster]
  - because: Its result does not name the cluster, host, guest or network whose firewall it works on.
    modules: [proxmox_cluster_firewall, proxmox_cluster_firewall_options, proxmox_firewall, proxmox_firewall_info]
  - because: A Ceph pool counts as the storage that uses it, which its result does not name.
    modules: [proxmox_ceph_pool]
  - because: No device type fits an SDN zone, and its result does not name the zone's networks.
    modules: [proxmox_zone, proxmox_zone_info]
no-node:
  - because: It works on accounts, realms or permissions, which do not count as nodes.
    modules:
      [proxmox_access_acl, proxmox_domain, proxmox_domain_info, proxmox_domain_sync, proxmox_group, proxmox_group_info,
       proxmox_role, proxmox_user, proxmox_user_info]
  - because: It works on the accounts or plugins with which certificates are ordered, which do not count as nodes.
    modules:
      [proxmox_acme_account, proxmox_acme_account_info, proxmox_acme_accounts_info, proxmox_acme_plugin_dns,
       proxmox_acme_plugin_info, proxmox_acme_plugins_info]
  - because: It works on policies, schedules or named sets of rules, which do not count as nodes.
    modules:
      [proxmox_backup_info, proxmox_backup_schedule, proxmox_cluster_firewall_security_group,
       proxmox_cluster_ha_groups, proxmox_cluster_ha_rules, proxmox_cluster_ha_rules_info]
  - because: It works on pools, which only group nodes.
    modules: [proxmox_pool, proxmox_pool_member]
  - because: It works on images and container templates, which do not count as nodes.
    modules: [proxmox_template]
  - because: It reads the log of tasks or the records of addresses, which do not count as nodes.
    modules: [proxmox_ipam_info, proxmox_tasks_info]
# Removals need no rule: they name what was there.
tasks:
  - modules: [proxmox, proxmox_kvm]
    when: {state: template}
    gives: no-node
    because: &template It makes a template, which does not count as a node.
    result: {changed: true, vmid: 9000, msg: VM 9000 is converting to template}
  - modules: [proxmox_kvm]
    when: {template: true, clone: null}
    gives: no-node
    because: *template
    result: {changed: true, vmid: 9000, invocation: {module_args: {template: true}}}
  - modules: [proxmox_snap, proxmox_snap_info]
    when: {vmid: '*'}
    gives: invocation
    because: Only the task's arguments name the guest.
    result: {changed: true, msg: Snapshot before created, snapshots: [], invocation: {module_args: {vmid: '100'}}}
  - modules: [proxmox_snap, proxmox_snap_info]
    gives: unnamed
    because: Guests are counted by vmid, which the result lacks and the task does not give.
    result: {changed: true, msg: Snapshot before created, snapshots: [], invocation: {module_args: {hostname: web}}}
  - modules:
      [proxmox_acme_certificates_info, proxmox_ceph_osd, proxmox_node, proxmox_node_network, proxmox_node_network_info]
    gives: invocation
    because: Only the task's arguments name the host.
    result: {changed: true, invocation: {module_args: {node: pve1}}}
