# Every resource is named by the engine's UUID, which all its modules return and which a rename does not change.
# A module that changes something gives its `id`, null in check mode if it is new, and puts the rest under the SDK's
# class name in lower case (`storagedomain`), whatever the docs say.
versions: '>=1.4.0,<4.0.0'
facts: {infra_type: private_cloud, platform: ovirt}
defs:
  entity: 'def entity: objects | {id, name};'
  # A template's NICs are listed by the same modules.
  vm_of: >-
    def vm_of: objects | select(.template == null)
    | {id: (.vm.id // (.href | strings | capture("/vms/(?<id>[^/]+)/").id))};
  host_of: 'def host_of: objects | {id: .host.id};'
  # The engine keeps its own files, the memory of snapshots and ISO images as disks too.
  is_disk: 'def is_disk: .content_type | IN(null, "data", "hosted_engine");'
  # The engine comes with the project's public catalogue of images as a storage domain.
  domain: >-
    def domain: objects | select(.name != "ovirt-image-repository")
    | {nfs: "file", posixfs: "file", glusterfs: "file", localfs: "file", glance: "object"}[.storage.type // ""] as $form
    | {id, name, type: "\($form // "block")_storage", bucket: "storage"};
kinds:
  vm: {type: virtual_machine}
  vm_pool: {type: auto_scaling_group}
  host: {type: hypervisor}
  disk: {type: block_storage}
  network: {type: subnet}
  storage_domain: {}
queries:
  - modules: [ovirt_vm]
    find: {vm: '{id, name: .vm.name}'}
    sample: {changed: true, id: 7a1c9e30-5b24-4d8f-a6c3-9e0f1a2b3c10, vm: {name: web}}
  - modules: [ovirt_vm_info]
    find: {vm: '.ovirt_vms[]? | entity'}
    sample: {ovirt_vms: [{id: 7a1c9e30-5b24-4d8f-a6c3-9e0f1a2b3c10, name: web}]}
  - modules: [ovirt_nic]
    find: {vm: .nic | vm_of}
    sample: {changed: true, nic: {name: nic1, vm: {id: 7a1c9e30-5b24-4d8f-a6c3-9e0f1a2b3c10}}}
  - modules: [ovirt_nic_info]
    find: {vm: '.ovirt_nics[]? | vm_of'}
    sample: {ovirt_nics: [{name: nic1, vm: {id: 7a1c9e30-5b24-4d8f-a6c3-9e0f1a2b3c10}}]}
  - modules: [ovirt_snapshot]
    find: {vm: '(.snapshot, .snapshots[]?) | vm_of'}
    sample: {changed: true, snapshot: {description: before, vm: {id: 7a1c9e30-5b24-4d8f-a6c3-9e0f1a2b3c10}}}
  - modules: [ovirt_snapshot_info]
    find: {vm: '.ovirt_snapshots[]? | vm_of'}
    sample: {ovirt_snapshots: [{href: /ovirt-engine/api/vms/7a1c9e30-5b24-4d8f-a6c3-9e0f1a2b3c10/snapshots/1}]}
  - modules: [ovirt_vmpool]
    find: {vm_pool: '{id, name: .vmpool.name}'}
    sample: {changed: true, id: 2e6a0c44-91b7-4f35-a8d2-6c7d8e9f0a12, vmpool: {name: desktops}}
  - modules: [ovirt_vmpool_info]
    find: {vm_pool: '.ovirt_vm_pools[]? | entity'}
    sample: {ovirt_vm_pools: [{id: 2e6a0c44-91b7-4f35-a8d2-6c7d8e9f0a12, name: desktops}]}
  - modules: [ovirt_host]
    find: {host: '{id, name: .host.name}'}
    sample: {changed: true, id: c5e8d214-3f67-49ab-8d05-4a5b6c7d8e11, host: {name: kvm1}}
  - modules: [ovirt_host_info]
    find: {host: '.ovirt_hosts[]? | entity'}
    sample: {ovirt_hosts: [{id: c5e8d214-3f67-49ab-8d05-4a5b6c7d8e11, name: kvm1}]}
  - modules: [ovirt_host_network]
    find: {host: .host_nic | host_of}
    sample: {changed: true, host_nic: {name: bond0, host: {id: c5e8d214-3f67-49ab-8d05-4a5b6c7d8e11}}}
  - modules: [ovirt_host_pm]
    find: {host: .agent | host_of}
    sample: {changed: true, agent: {type: ipmilan, host: {id: c5e8d214-3f67-49ab-8d05-4a5b6c7d8e11}}}
  - modules: [ovirt_host_storage_info]
    find: {host: '.ovirt_host_storages[]? | host_of'}
    sample: {ovirt_host_storages: [{type: iscsi, host: {id: c5e8d214-3f67-49ab-8d05-4a5b6c7d8e11}}]}
  # With a virtual machine in its options, the result is the attachment, which has the disk's id.
  - modules: [ovirt_disk]
    find: {disk: 'select(.disk | is_disk) | {id, name: .disk.name}'}
    sample: {changed: true, id: 8b3d5f71-0c2e-4a96-b7f8-1d2e3f4a5b13, diskattachment: {active: true}}
  - modules: [ovirt_disk_info]
    find: {disk: '.ovirt_disks[]? | objects | select(is_disk) | entity'}
    sample: {ovirt_disks: [{id: 8b3d5f71-0c2e-4a96-b7f8-1d2e3f4a5b13, name: data, content_type: data}]}
    blank: {ovirt_disks: [{id: 0e7c2a94-5d18-4f63-a1b9-8c9d0e1f2a18, name: OVF_STORE, content_type: ovf_store}]}
  - modules: [ovirt_network]
    find: {network: '{id, name: .network.name}'}
    sample: {changed: true, id: 4f9e1b27-63d8-4c50-9e1a-7b8c9d0e1f14, network: {name: apps}}
  - modules: [ovirt_network_info]
    find: {network: '.ovirt_networks[]? | entity'}
    sample: {ovirt_networks: [{id: 4f9e1b27-63d8-4c50-9e1a-7b8c9d0e1f14, name: apps}]}
  - modules: [ovirt_storage_domain]
    find: {storage_domain: '.storagedomain + {id} | domain'}
    sample: {changed: true, id: d17c3e95-48a0-4b62-8f3d-2a3b4c5d6e15, storagedomain: {name: data, storage: {type: nfs}}}
  - modules: [ovirt_storage_domain_info]
    find: {storage_domain: '.ovirt_storage_domains[]? | domain'}
    sample: {ovirt_storage_domains: [{id: d17c3e95-48a0-4b62-8f3d-2a3b4c5d6e15, name: data, storage: {type: iscsi}}]}
    blank: {ovirt_storage_domains: [{id: 3a8f6d02-7b41-4e95-b2c7-9d0e1f2a3b19, name: ovirt-image-repository}]}
unnamed:
  - because: Its result does not name the storage domain that uses the connection.
    modules: [ovirt_storage_connection]
  - because: It lists the copies of virtual machines on a storage domain, and does not show which machines still exist.
    modules: [ovirt_storage_vm_info]
  - because: It works on clusters of hosts, for which there is no standard device type.
    modules: [ovirt_cluster, ovirt_cluster_info]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [ovirt_group, ovirt_group_info, ovirt_permission, ovirt_permission_info, ovirt_role, ovirt_user,
       ovirt_user_info]
  - because: It only logs in, or reports who is logged in.
    modules: [ovirt_auth]
  - because: It works on policies, profiles, quotas or address ranges, which do not count as nodes.
    modules:
      [ovirt_affinity_group, ovirt_disk_profile, ovirt_mac_pool, ovirt_qos, ovirt_quota, ovirt_quota_info,
       ovirt_scheduling_policy_info, ovirt_vnic_profile, ovirt_vnic_profile_info]
  - because: It works on tags, labels or datacenters, which only group nodes.
    modules:
      [ovirt_affinity_label, ovirt_affinity_label_info, ovirt_datacenter, ovirt_datacenter_info, ovirt_tag,
       ovirt_tag_info]
  - because: It works on templates or a catalogue of what the platform offers.
    modules: [ovirt_instance_type, ovirt_storage_template_info, ovirt_template, ovirt_template_info, ovirt_vm_os_info]
  - because: It works on the engine's own settings, providers or log, which do not count as nodes.
    modules:
      [ovirt_api_info, ovirt_event, ovirt_event_info, ovirt_external_provider, ovirt_external_provider_info,
       ovirt_job, ovirt_system_option_info]
# Removals need no rule: they return the entity as it was.
tasks:
  - modules: [ovirt_nic]
    when: {vm: null, template: '*'}
    gives: no-node
    because: &template It works on the NICs of a template, which does not count as a node.
    result:
      changed: true
      id: 1c4e7a20-8d35-4b69-9f02-3a4b5c6d7e16
      nic: &nic
        {id: 1c4e7a20-8d35-4b69-9f02-3a4b5c6d7e16, name: nic1, template: {id: 6d2f8b41-0a97-4c13-b5e8-7f8a9b0c1d17}}
  - modules: [ovirt_nic_info]
    when: {vm: null, template: '*'}
    gives: no-node
    because: *template
    result: {changed: false, ovirt_nics: [*nic]}
  - modules: [ovirt_snapshot]
    when: {state: [null, present], keep_days_old: '*'}
    gives: varies
    because: The result names the virtual machine only if it had old snapshots to remove.
  - modules: [ovirt_disk]
    when: {content_type: iso}
    gives: no-node
    because: It works on an ISO image, which does not count as a node.
    result: {changed: true, id: 0e7c2a94-5d18-4f63-a1b9-8c9d0e1f2a18, disk: {name: rhel9.iso, content_type: iso}}
  - modules: [ovirt_host_network]
    when: {state: absent, bond: '*'}
    gives: unnamed
    because: The result names the host only through the bond, which is gone.
    result: &no-nic {changed: true, id: null, host_nic: {}}
  - modules: [ovirt_host_network]
    when: {bond: null, interface: null}
    gives: unnamed
    because: The result names the host only through a bond or an interface, and the task gives neither.
    result: *no-nic
