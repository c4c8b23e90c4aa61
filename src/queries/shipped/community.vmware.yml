# Resources are named as in vmware.vmware, by moid alone, so that a job may use both collections. The collection's own
# query for vmware_guest also puts the ESXi host in the identity, which gives a moved machine two rows of one name.
# Most modules here answer with display names or UUIDs, which would count a node a second time: they are `unnamed`.
# Those for a guest count it where the task itself gives the moid.
versions: '>=3.7.0,<8.0.0'
extends: vmware.vmware
kinds:
  disk: {type: block_storage}
published-types: [compute_cluster, content_library, folder, management_appliance, vsphere_object]
queries:
  - modules: [vmware_deploy_ovf, vmware_guest_info, vmware_guest_move, vmware_guest_powerstate, vmware_guest_tools_wait]
    find: {vm: '.instance | objects | .name = (.hw_name // .name) | managed'}
    sample: &instance
      changed: true
      instance:
        moid: vm-101
        hw_name: web
        hw_esxi_host: esx1.example.com
        hw_product_uuid: 4207072c-edd8-3bd5-64dc-903fd3a0db04
        instance_uuid: 5007b3a1-6f0e-91c2-7d44-1a2b3c4d5e6f
  # The removal of a machine that was not there succeeds too, but changes nothing.
  - modules: [vmware_guest]
    find:
      vm: |
        (.instance | objects | .name = (.hw_name // .name) | managed),
        (select(.changed == true and .invocation.module_args.state? == "absent") | asked_vm)
    sample: *instance
    blank: {changed: false, invocation: &removal {module_args: {moid: vm-101, state: absent}}}
  - modules: &by-moid
      [vmware_export_ovf, vmware_guest_boot_info, vmware_guest_boot_manager, vmware_guest_controller,
       vmware_guest_custom_attributes, vmware_guest_disk, vmware_guest_disk_info, vmware_guest_network,
       vmware_guest_screenshot, vmware_guest_sendkey, vmware_guest_serial_port, vmware_guest_snapshot,
       vmware_guest_snapshot_info, vmware_guest_storage_policy, vmware_guest_tools_info, vmware_guest_tools_upgrade,
       vmware_guest_tpm, vmware_guest_vgpu, vmware_guest_vgpu_info, vmware_guest_video, vmware_vmotion]
    find: {vm: asked_vm}
    sample: {changed: true, invocation: &asked {module_args: {moid: vm-101, name: null, uuid: null}}}
    blank: {changed: false, msg: Unable to manage snapshots for non-existing VM vm-101, invocation: *asked}
  - modules: [vmware_datastore_info]
    find: {datastore: '.datastores[]? | managed'}
    sample: {datastores: [{_vimid: datastore-11, _vimtype: vim.Datastore, name: ds1}]}
  - modules: [vmware_vm_info]
    find: {vm: '.virtual_machines[]? | objects | {id: .moid, name: .guest_name}'}
    sample: {virtual_machines: [{moid: vm-101, guest_name: web}, {moid: vm-102, guest_name: web}]}
  - modules: [vmware_content_deploy_ovf_template, vmware_content_deploy_template]
    find: {vm: '.vm_deploy_info | objects | {id: .vm_id}'}
    sample: {changed: true, vm_deploy_info: {vm_id: vm-101}}
  - modules: [vmware_dvs_portgroup_info]
    find: {network: '.dvs_portgroup_info[]?[]? | objects | {id: (.moid // .key), name: .portgroup_name}'}
    sample: {dvs_portgroup_info: {switch1: [{key: dvportgroup-13, portgroup_name: apps}]}}
  - modules: [vmware_first_class_disk_info]
    find: {disk: '.first_class_disks[]? | objects | {id, name}'}
    sample: {first_class_disks: [{id: 3c1f8a52-7d90-4e6b-b2a4-5e6f7a8b9c03, name: data, datastore_name: ds1}]}
  - modules: [vmware_cluster_info]
    find: {cluster: '.clusters | objects | to_entries[] | {name: .key} + (.value | objects) | managed'}
    sample: {clusters: {prod: {moid: domain-c8, datacenter: dc1}}}
  - modules: [vmware_folder_info]
    find: {folder: '.flat_folder_info[]? | objects | {id: .moid, name: .path}'}
    sample: {flat_folder_info: [{moid: group-v40, path: /dc1/vm/apps}]}
  - modules: [vmware_content_library_info]
    find:
      library: '{id: .content_libs[]?}, (.content_lib_details[]? | objects | {id: .library_id, name: .library_name})'
    sample: {content_libs: [5f0b7c1e-2a44-4d0b-9a53-0c6f1d2e3a01]}
  - modules: [vmware_content_library_manager]
    find: {library: '.content_library_info | objects | {id: .library_id}'}
    sample: {changed: true, content_library_info: {library_id: 5f0b7c1e-2a44-4d0b-9a53-0c6f1d2e3a01}}
  - modules: [vmware_tag]
    find: {tag: '.tag_status | objects | {id: .tag_id}'}
    sample: {changed: true, tag_status: {tag_id: 'urn:vmomi:InventoryServiceTag:1b7e:GLOBAL'}}
  - modules: [vmware_tag_info]
    find: {tag: '.tag_info[]? | objects | {id: .tag_id, name: .tag_name}'}
    sample: {tag_info: [{tag_id: 'urn:vmomi:InventoryServiceTag:1b7e:GLOBAL', tag_name: prod}]}
  - modules: [vmware_category]
    find: {tag_category: '.category_results | objects | {id: .category_id}'}
    sample: {changed: true, category_results: {category_id: 'urn:vmomi:InventoryServiceCategory:4c2d:GLOBAL'}}
  - modules: [vmware_category_info]
    find: {tag_category: '.tag_category_info[]? | objects | {id: .category_id, name: .category_name}'}
    sample: {tag_category_info: [{category_id: 'urn:vmomi:InventoryServiceCategory:4c2d:GLOBAL', category_name: stage}]}
ran:
  - versions: '>=7.0.0,<8.0.0'
    against: vcsim 0.55
    modules:
      [vmware_dvs_portgroup_info, vmware_folder_info, vmware_guest, vmware_guest_info, vmware_guest_move,
       vmware_vm_info]
  - versions: '>=3.7.0,<4.0.0'
    against: vcsim 0.55
    modules:
      [vmware_dvs_portgroup_info, vmware_folder_info, vmware_guest, vmware_guest_info, vmware_guest_move,
       vmware_guest_powerstate, vmware_vm_info]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [vcenter_domain_user_group_info, vmware_local_role_info, vmware_local_role_manager, vmware_local_user_info,
       vmware_local_user_manager, vmware_object_role_permission, vmware_object_role_permission_info]
  - because: It defines attributes, policies, licences, extensions or providers, which do not count as nodes.
    modules:
      [vcenter_extension, vcenter_extension_info, vcenter_license, vcenter_standard_key_provider,
       vmware_custom_attribute, vmware_guest_custom_attribute_defs, vmware_vasa, vmware_vasa_info,
       vmware_vm_storage_policy, vmware_vm_storage_policy_info]
  - because: It works on a catalogue of what the platform offers.
    modules: [vmware_guest_customization_info, vmware_vm_config_option, vmware_vsan_hcl_db, vmware_vsan_release_catalog]
  - because: It works on datacenters or resource pools, which only group nodes and share out their capacity.
    modules: [vmware_datacenter, vmware_datacenter_info, vmware_resource_pool, vmware_resource_pool_info]
unnamed:
  - because: Its result does not give the virtual machine's moid.
    modules:
      [vmware_all_snapshots_info, vmware_drs_override, vmware_guest_cross_vc_clone, vmware_guest_file_operation,
       vmware_guest_find, vmware_guest_instant_clone, vmware_guest_register_operation, vmware_sdrs_vm_overrides_info,
       vmware_vm_shell, vmware_vm_vss_dvs_migrate]
  - because: Its result does not give the ESXi host's moid.
    modules:
      [vmware_cfg_backup, vmware_host, vmware_host_acceptance, vmware_host_acceptance_info,
       vmware_host_active_directory, vmware_host_auto_start, vmware_host_capability_info, vmware_host_config_info,
       vmware_host_config_manager, vmware_host_custom_attributes, vmware_host_datastore, vmware_host_disk_info,
       vmware_host_dns, vmware_host_dns_info, vmware_host_facts, vmware_host_feature_info, vmware_host_firewall_info,
       vmware_host_firewall_manager, vmware_host_graphics, vmware_host_hyperthreading, vmware_host_ipv6,
       vmware_host_iscsi, vmware_host_iscsi_info, vmware_host_kernel_manager, vmware_host_lockdown,
       vmware_host_lockdown_exceptions, vmware_host_logbundle, vmware_host_logbundle_info, vmware_host_ntp,
       vmware_host_ntp_info, vmware_host_package_info, vmware_host_passthrough, vmware_host_powermgmt_policy,
       vmware_host_powerstate, vmware_host_scanhba, vmware_host_scsidisk_info, vmware_host_service_info,
       vmware_host_service_manager, vmware_host_snmp, vmware_host_sriov, vmware_host_ssl_info,
       vmware_host_tcpip_stacks, vmware_host_user_manager, vmware_host_vmhba_info, vmware_host_vmnic_info,
       vmware_maintenancemode, vmware_migrate_vmk, vmware_portgroup, vmware_portgroup_info,
       vmware_target_canonical_info, vmware_vmkernel, vmware_vmkernel_info, vmware_vswitch, vmware_vswitch_info]
  - because: Its result does not give the cluster's moid.
    modules:
      [vmware_cluster, vmware_cluster_dpm, vmware_cluster_drs, vmware_cluster_drs_recommendations, vmware_cluster_ha,
       vmware_cluster_vcls, vmware_cluster_vsan, vmware_drs_group, vmware_drs_group_info, vmware_drs_group_manager,
       vmware_drs_rule_info, vmware_evc_mode, vmware_vm_host_drs_rule, vmware_vm_vm_drs_rule, vmware_vsan_cluster,
       vmware_vsan_health_info, vsan_health_silent_checks]
  - because: Its result does not give the moid of the distributed switch or port group.
    modules:
      [vmware_dvs_host, vmware_dvs_portgroup, vmware_dvs_portgroup_find, vmware_dvswitch, vmware_dvswitch_info,
       vmware_dvswitch_lacp, vmware_dvswitch_nioc, vmware_dvswitch_pvlans, vmware_dvswitch_uplink_pg,
       vmware_vspan_session]
  - because: Its result does not give the datastore's moid.
    modules:
      [vmware_datastore, vmware_datastore_cluster, vmware_datastore_cluster_manager, vmware_datastore_maintenancemode,
       vmware_recommended_datastore, vsphere_copy, vsphere_file]
  - because: Its result names the disk only by its display name.
    modules: [vmware_first_class_disk]
  - because: Its result does not give the moid of the object that it works on.
    modules:
      [vcenter_folder, vmware_custom_attribute_manager, vmware_object_custom_attributes_info, vmware_object_rename,
       vmware_tag_manager]
  - because: Its result does not give the appliance's host name.
    modules:
      [vcenter_root_password_expiration, vmware_about_info, vmware_vc_infraprofile_info, vmware_vcenter_settings,
       vmware_vcenter_settings_info, vmware_vcenter_statistics]
tasks:
  - modules: *by-moid
    when: {moid: '*', name|uuid: null}
    gives: invocation
    because: &only-asked Only the task's arguments give the virtual machine's moid.
    result: {changed: false, msg: 'Snapshot named [before] already exists and is current.', invocation: *asked}
  - modules: *by-moid
    gives: unnamed
    because: The result gives the virtual machine's moid only if the task selects it with `moid` alone.
    result: {changed: true, invocation: {module_args: {moid: vm-101, name: db, uuid: null}}}
  - modules: [vmware_guest]
    when: {state: absent, moid: '*', name|uuid: null}
    gives: invocation
    because: *only-asked
    result: {changed: true, invocation: *removal}
  - modules: [vmware_datastore_info]
    when: {schema: [null, summary]}
    gives: unnamed
    because: The result gives the datastores' moids only if `schema` is `vsphere`.
    result: {changed: false, datastores: [{name: ds1, type: VMFS}]}
  - modules: [vmware_guest]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the virtual machine.
  - modules: [vmware_guest_powerstate]
    when: {scheduled_at: '*'}
    gives: unnamed
    because: The result of a scheduled action does not name the virtual machine.
  - modules: [vmware_cluster_info, vmware_datastore_info, vmware_guest_info]
    when: {schema: vsphere, properties: '*'}
    gives: varies
    because: The result has the moid only if `_moId` is among the properties.
