# A dedicated server is named by its server number. A storage box has the id and the name that hetzner.hcloud gives it.
versions: '>=1.8.0,<3.0.0'
extends: hetzner.hcloud
defs:
  # Only failures and skipped tasks have a message.
  accepted: 'def accepted: select(has("msg") | not) | .invocation.module_args | objects;'
kinds:
  dedicated_server:
    {type: bare_metal, name: '"hetzner:dedicated-server:\(.id)"', identity: '{hetzner_dedicated_server: .id}'}
  v_switch: {type: switch, name: '"hetzner:vswitch:\(.id)"', identity: '{hetzner_vswitch: .id}'}
queries:
  - modules: [server, server_info]
    find: {dedicated_server: '.server // .servers | each | numbered(.server_number) + {name: .server_name}'}
    sample: {changed: false, server: {server_number: 321, server_name: db1}}
  - modules: [firewall, firewall_info, reset_info]
    find: {dedicated_server: .firewall // .reset | each | numbered(.server_number)}
    sample: {changed: false, firewall: {server_number: 321, status: active}}
  # This is the server that the address belongs to, wherever it is routed.
  - modules: [failover_ip_info]
    find: {dedicated_server: numbered(.server_number)}
    sample: {changed: false, failover_ip: 192.0.2.9, server_number: 321}
  - modules: [boot, reset]
    find: {dedicated_server: accepted | numbered(.server_number)}
    sample: {changed: true, invocation: {module_args: {server_number: 321}}}
    blank: {changed: false, msg: No such server., invocation: {module_args: {server_number: 321}}}
  - modules: [v_switch]
    find: {v_switch: .v_switch | entity}
    sample: {changed: true, v_switch: {id: 4321, name: backend, vlan: 4010}}
  - modules: [storagebox_info]
    find: {storage_box: .storageboxes | entity}
    sample: {storageboxes: [{id: 42, name: backups}]}
  - modules:
      [storagebox, storagebox_set_password, storagebox_snapshot_info, storagebox_snapshot_plan,
       storagebox_snapshot_plan_info, storagebox_subaccount, storagebox_subaccount_info]
    find: {storage_box: accepted | numbered(.storagebox_id // .id)}
    sample: {changed: true, invocation: {module_args: {id: 42}}}
    blank: {changed: false, msg: No such box., invocation: {module_args: {id: 42}}}
  # In check mode it reports a new snapshot without asking whether the box exists.
  - modules: [storagebox_snapshot]
    find:
      storage_box: |
        select(.snapshot or .invocation.module_args.state == "absent") | accepted | numbered(.storagebox_id)
    sample: {changed: true, snapshot: {name: nightly}, invocation: {module_args: {storagebox_id: 42}}}
    blank: {changed: true, invocation: {module_args: {storagebox_id: 42, state: present}}}
ran:
  - versions: '>=2.0.0,<3.0.0'
    against: playgraph's own stand-in for the Hetzner Robot and storage box APIs
    modules: [reset, server, server_info, storagebox, storagebox_info, v_switch]
unnamed:
  - because: Its result has only the address of the server, which is counted by its number.
    modules: [failover_ip]
no-node:
  - because: It works on keys, which do not count as nodes.
    modules: [ssh_key, ssh_key_info]
  - because: It works on DNS records; only their zone can be a node.
    modules: [reverse_dns]
tasks:
  # Without a rule of their own, these would take those of their namesakes in hetzner.hcloud.
  - {modules: [firewall, server], gives: node}
  - modules: [v_switch]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the vSwitch.
  - modules: [boot, reset]
    gives: invocation
    because: Only the task's arguments name the server.
    result: {changed: true, invocation: {module_args: {server_number: 321}}}
  - modules:
      [storagebox, storagebox_set_password, storagebox_snapshot, storagebox_snapshot_info, storagebox_snapshot_plan,
       storagebox_snapshot_plan_info, storagebox_subaccount, storagebox_subaccount_info]
    gives: invocation
    because: Only the task's arguments name the storage box.
    result: {changed: true, snapshot: {name: nightly}, invocation: {module_args: {storagebox_id: 42}}}
