# Resources are named as the collection's own queries name them from 2.12: by moid, or by id for what has none.
# A moid is unique only within one vCenter, but no result says which vCenter it comes from.
# Its maintainers also count clusters, folders, libraries, tags and the appliance, so these are nodes in vSphere.
versions: '>=2.9.0,<3.0.0'
facts: {infra_type: private_cloud, platform: vmware}
defs:
  # The `vsphere` schema gives the API's own object, whose moid is `_vimid`.
  managed: 'def managed: objects | {id: (.moid // ._vimid), name};'
  # A module fails if it finds no machine, and takes `uuid` or `name` before `moid`. Every failure has a `msg`, and so
  # do these successes, in which there was nothing to do. This collection's modules also take a name in `moid`.
  asked_vm: |
    def asked_vm: select(.changed == true or .msg == null or (.msg | tostring | test(
        "^(Snapshot named .* already exists|Couldn.t find any snapshots|virtual machine - .* any snapshots to remove"
        + "|VMwareTools are already|vTPM device already|No vTPM device|No (controller|disks) provided)")))
      | .invocation.module_args | objects | select((.uuid // "") == "" and (.name // "") == "")
      | {id: (.moid | strings | select(test("^(vm-)?\\d+$")))};
kinds:
  vm: {type: virtual_machine, identity: '{moid: .id}', local: true}
  host: {type: hypervisor, identity: '{moid: .id}', local: true}
  datastore: {type: block_storage, identity: '{moid: .id}', local: true}
  network: {type: subnet, identity: '{moid: .id}', local: true}
  cluster: {type: compute_cluster, identity: '{moid: .id}', local: true}
  folder: {type: folder, identity: '{moid: .id}', local: true}
  tagged: {type: vsphere_object, identity: '{moid: .id}', local: true}
  library: {type: content_library}
  library_item: {type: content_library}
  tag: {type: content_library}
  tag_category: {type: content_library}
  appliance: {type: management_appliance}
installation: {called: vCenter, options: [hostname]}
published-types: [compute_cluster, content_library, folder, hypervisor_host, management_appliance, vsphere_object]
queries:
  - modules:
      [deploy_content_library_ovf, deploy_content_library_template, deploy_folder_template, vm_advanced_settings,
       vm_apply_customization, vm_powerstate, vm_snapshot, vm_snapshot_info, vm_snapshot_revert]
    find: {vm: .vm | managed}
    sample: {changed: true, vm: {moid: vm-101, name: web}}
  - modules: [vm]
    find: {vm: .vm | managed}
    sample: {changed: true, changes: {}, power_cycled_for_update: false, vm: {moid: vm-101, name: web}}
    blank: {changed: true, vm: {moid: '', name: web}}
  - modules: [vm_custom_attributes]
    find: {vm: asked_vm}
    sample: {changed: false, custom_attributes: {owner: ops}, invocation: &by-moid {module_args: {moid: vm-101}}}
    blank: {changed: false, msg: Unable to find VM with moid vm-101, invocation: *by-moid}
  - modules: [guest_info, vm_info]
    find: {vm: '.guests[]? | objects | .name = (.hw_name // .name) | managed'}
    sample:
      guests: [{moid: vm-101, hw_name: web}, {moid: vm-102, hw_name: web}]
      vms: [{moid: vm-101, hw_name: web}, {moid: vm-102, hw_name: web}]
  - modules: [vm_resource_info]
    find: {vm: '.vms[]? | managed'}
    sample: {vms: [{moid: vm-101, name: web}, {moid: vm-102, name: web}]}
  # Only with `detailed_vms: false`: the details hold no moid.
  - modules: [vm_list_group_by_clusters_info]
    find: {vm: '.vm_list_group_by_clusters_info[]?[]?[]? | objects | {id: .vm, name}'}
    sample: {vm_list_group_by_clusters_info: {prod: {apps: [{vm: vm-101, name: web, power_state: POWERED_ON}]}}}
  - modules: [esxi_connection, esxi_host, esxi_maintenance_mode, esxi_powerstate, esxi_service, esxi_service_info]
    find: {host: .host | managed}
    sample: {changed: false, host: {moid: host-21, name: esx1.example.com}}
  - modules: [esxi_info]
    find: {host: '.hosts[]? | managed'}
    sample: {hosts: [{moid: host-21, name: esx1.example.com}, {moid: host-22, name: esx2.example.com}]}
  - modules: [cluster_info]
    find: {cluster: '.clusters | objects | to_entries[] | {name: .key} + (.value | objects) | managed'}
    sample: {clusters: {prod: {moid: domain-c8, datacenter: dc1}}}
  - modules:
      [cluster, cluster_dpm, cluster_drs, cluster_drs_recommendations, cluster_drs_vm_overrides,
       cluster_drs_vm_overrides_info, cluster_ha, cluster_ha_vm_overrides, cluster_ha_vm_overrides_info, cluster_vcls]
    find: {cluster: .cluster | managed}
    sample: {changed: true, cluster: {moid: domain-c8, name: prod}}
  - modules: [folder]
    find: {folder: .folder | managed}
    sample: {changed: true, folder: {moid: group-v40, name: apps}}
    blank: {changed: true, folder: {moid: '', name: apps}}
  # The list also holds datacenters, and the folders above the one that was asked for.
  - modules: [folder_info]
    find:
      folder: >-
        (.folder.path? | length) as $top | .folders[]? | objects | select((.path | length) >= $top)
        | managed | select(.id | strings | startswith("group-"))
    sample: {folder: {path: /dc1/vm/apps}, folders: [{moid: group-v40, name: apps, path: /dc1/vm/apps}]}
  - modules: [local_content_library, subscribed_content_library]
    find: {library: '.library | objects | {id, name}'}
    sample: {changed: true, library: {id: 5f0b7c1e-2a44-4d0b-9a53-0c6f1d2e3a01, name: images}}
  - modules: [import_content_library_iso, import_content_library_ovf]
    find: {library_item: '.library_item | objects | {id, name}'}
    sample: {changed: true, library_item: {id: 9d2c41aa-6b1f-4c77-8e10-3b5a7c9d0e02, name: rhel9}}
  - modules: [content_library_item_info]
    find: {library_item: '.library_item_info[]? | objects | {id, name}'}
    sample: {library_item_info: [{id: 9d2c41aa-6b1f-4c77-8e10-3b5a7c9d0e02, name: rhel9}]}
  - modules: [content_template]
    find: {library_item: '.template_info | objects | {id: .template_id}'}
    sample: {changed: true, template_info: {template_id: 9d2c41aa-6b1f-4c77-8e10-3b5a7c9d0e02}}
  - modules: [tags]
    find: {tag: '(.vsphere_tags | objects | to_entries[] | {id: .key, name: .value.name}), {id: .removed_tags[]?}'}
    sample: {vsphere_tags: {'urn:vmomi:InventoryServiceTag:1b7e:GLOBAL': {name: prod}}, removed_tags: []}
  - modules: [tag_categories]
    find:
      tag_category: >-
        (.vsphere_tag_categories | objects | to_entries[] | {id: .key, name: .value.name}),
        {id: .removed_categories[]?}
    sample:
      vsphere_tag_categories: {'urn:vmomi:InventoryServiceCategory:4c2d:GLOBAL': {name: stage}}
      removed_categories: []
  - modules: [tag_associations]
    find:
      vm: '.object.id? | strings | select(test("^vm-")) | {id: .}'
      host: '.object.id? | strings | select(test("^host-")) | {id: .}'
      cluster: '.object.id? | strings | select(test("^domain-c")) | {id: .}'
      folder: '.object.id? | strings | select(test("^group-")) | {id: .}'
      tagged: '.object.id? | strings | select(test("^(vm-|host-|domain-c|group-)") | not) | {id: .}'
    sample: {changed: true, added_tags: ['urn:vmomi:InventoryServiceTag:1b7e:GLOBAL'], object: {id: vm-101}}
  # The appliance has no id in any result. Its host name is what vCenter's certificates and sign-on are bound to.
  - modules: [appliance_info]
    find: {appliance: '.appliance.summary.hostname? | strings | {id: ascii_downcase}'}
    sample: {appliance: {summary: {hostname: vcenter.example.com, product: VMware vCenter Server}}}
ran:
  - versions: '>=2.12.0,<3.0.0'
    against: vcsim 0.55
    modules:
      [cluster, cluster_dpm, cluster_drs, cluster_drs_vm_overrides_info, cluster_ha, cluster_ha_vm_overrides,
       cluster_ha_vm_overrides_info, cluster_info, cluster_vcls, deploy_folder_template, esxi_connection, esxi_host,
       esxi_info, esxi_maintenance_mode, esxi_powerstate, folder, folder_info, vm, vm_advanced_settings,
       vm_powerstate, vm_resource_info, vm_snapshot, vm_snapshot_info, vm_snapshot_revert]
unnamed:
  - because: Its result does not give the virtual machine's moid.
    modules: [folder_template_from_vm, vm_portgroup_info]
  - because: Its result names the appliance only by the address that the task used.
    modules: [vcsa_backup_schedule, vcsa_backup_schedule_info, vcsa_settings]
no-node:
  - because: It works on licences or key providers, which do not count as nodes.
    modules: [key_provider_info, key_provider_native, key_provider_standard, license_info]
tasks:
  - modules: [vm_custom_attributes]
    when: {moid: '*', name|uuid: null}
    gives: invocation
    because: Only the task's arguments give the virtual machine's moid.
    result: {changed: true, invocation: *by-moid}
  - modules: [vm_custom_attributes]
    gives: unnamed
    because: The result gives the virtual machine's moid only if the task selects it with `moid` alone.
  - modules: [cluster]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not give the cluster's moid.
    result: {changed: true, cluster: {name: prod}}
  - modules: [folder]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the folder.
  - modules: [local_content_library, subscribed_content_library]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not give the library's id.
    result: {changed: true, library: {name: images}}
  - modules: [cluster_info, esxi_info, guest_info, vm_info]
    when: {schema: vsphere, properties: '*'}
    gives: varies
    because: The result has the moid only if `_moId` is among the properties.
  - modules: [vm_list_group_by_clusters_info]
    when: {detailed_vms: [null, true]}
    gives: unnamed
    because: The result gives the machines' moids only if `detailed_vms` is false.
    result: {changed: false, vm_list_group_by_clusters_info: {prod: {apps: [{name: web, power_state: POWERED_ON}]}}}
  - modules: [appliance_info]
    when: {properties: '*'}
    gives: varies
    because: The result has the appliance's host name only if `summary` or `all` is among the properties.
