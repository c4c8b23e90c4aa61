# Resources are named as in vmware.vmware: the REST API's identifiers are the moids.
# A reply about one machine seldom says which, so many queries need the task's own `vm` option, from `invocation`.
versions: '>=2.3.0,<6.0.0'
extends: vmware.vmware
installation: {called: vCenter, options: [vcenter_hostname]}
defs:
  # An error's body is also put under `value`, and from 5.0 what was not found is an empty one.
  replies: 'def replies: [.value] | flatten[] | objects | select(length > 0 and .error_type == null);'
  # To be in the desired state already is an error too, but one that shows that the resource exists. vSphere 6 gives an
  # error's kind in `type`.
  accepted: |
    def accepted: select(has("value") and ([(.value | objects | .error_type), .type | strings]
      | all(test("already_in_desired_state$"; "i"))));
  # The actions on a machine or host report no change, and neither does the removal of one that was not there.
  acted_on: |
    def acted_on: .changed as $changed | .invocation.module_args | objects
      | select($changed or (.state | IN("relocate", "unregister", "connect", "disconnect")));
published-types: [compute_cluster, content_library, folder, management_appliance, vsphere_object]
queries:
  - modules: [vcenter_vm_info]
    find: {vm: '(.id // .invocation.module_args.vm) as $asked | replies | {id: (.vm // $asked), name}'}
    sample: {value: [{vm: vm-101, name: web}, {vm: vm-102, name: web}]}
  - modules: [vcenter_vm]
    find: {vm: 'accepted | {id: (.id // (.value | strings) // (acted_on | .vm))}'}
    sample: {changed: true, id: vm-101, value: {name: web, power_state: POWERED_OFF}}
    blank: {changed: false, value: {error_type: NOT_FOUND}, invocation: {module_args: {vm: vm-101, state: relocate}}}
  - modules:
      [vcenter_vm_guest_filesystem_directories, vcenter_vm_hardware, vcenter_vm_hardware_boot,
       vcenter_vm_hardware_boot_device, vcenter_vm_storage_policy, vcenter_vm_storage_policy_compliance,
       vcenter_vm_tools, vcenter_vm_tools_installer]
    versions: '>=5.0.0,<6.0.0'
    find: {vm: 'accepted | {id}'}
    sample: {changed: true, id: vm-101, value: {}}
  - modules:
      [vcenter_vm_guest_identity_info, vcenter_vm_guest_localfilesystem_info, vcenter_vm_guest_networking_info,
       vcenter_vm_guest_networking_interfaces_info, vcenter_vm_guest_networking_routes_info,
       vcenter_vm_guest_operations_info, vcenter_vm_guest_power_info, vcenter_vm_hardware_adapter_sata_info,
       vcenter_vm_hardware_adapter_scsi_info, vcenter_vm_hardware_boot_device_info, vcenter_vm_hardware_boot_info,
       vcenter_vm_hardware_cdrom_info, vcenter_vm_hardware_cpu_info, vcenter_vm_hardware_disk_info,
       vcenter_vm_hardware_ethernet_info, vcenter_vm_hardware_floppy_info, vcenter_vm_hardware_info,
       vcenter_vm_hardware_memory_info, vcenter_vm_hardware_parallel_info, vcenter_vm_hardware_serial_info,
       vcenter_vm_libraryitem_info, vcenter_vm_power_info, vcenter_vm_storage_policy_compliance_info,
       vcenter_vm_storage_policy_info, vcenter_vm_tools_info, vcenter_vm_tools_installer_info]
    find: {vm: 'select([replies] != []) | {id: .invocation.module_args.vm}'}
    sample: {value: {state: POWERED_ON}, invocation: {module_args: {vm: vm-101}}}
  - modules:
      [vcenter_vm_guest_customization, vcenter_vm_guest_filesystem_directories, vcenter_vm_guest_power,
       vcenter_vm_hardware, vcenter_vm_hardware_adapter_sata, vcenter_vm_hardware_adapter_scsi,
       vcenter_vm_hardware_boot, vcenter_vm_hardware_boot_device, vcenter_vm_hardware_cdrom, vcenter_vm_hardware_cpu,
       vcenter_vm_hardware_disk, vcenter_vm_hardware_ethernet, vcenter_vm_hardware_floppy, vcenter_vm_hardware_memory,
       vcenter_vm_hardware_parallel, vcenter_vm_hardware_serial, vcenter_vm_power, vcenter_vm_storage_policy,
       vcenter_vm_storage_policy_compliance, vcenter_vm_tools, vcenter_vm_tools_installer]
    find: {vm: 'accepted | {id: .invocation.module_args.vm}'}
    sample: {changed: true, value: {}, invocation: {module_args: {vm: vm-101}}}
  # A deployment answers with the new machine's moid. Its `id` is the template's, which it only refers to.
  - modules: [vcenter_vmtemplate_libraryitems]
    find:
      vm: '.value | strings | select(startswith("vm-")) | {id: .}'
      library_item: 'accepted | select(.id == .value or .changed == false or ([replies] != [])) | {id}'
    sample: {changed: true, value: vm-101}
  - modules: [vcenter_ovf_libraryitem]
    find:
      vm: 'replies | select(.succeeded) | .resource_id | objects | select(.type == "VirtualMachine") | {id}'
      library_item: 'replies | select(.succeeded) | {id: .ovf_library_item_id}'
    sample: {changed: true, value: {succeeded: true, resource_id: {id: vm-101, type: VirtualMachine}}}
  - modules: [vcenter_host]
    find: {host: 'accepted | {id: (.id // (.value | strings) // (acted_on | .host))}'}
    sample: {changed: true, value: host-21}
    blank: {changed: false, value: {}, invocation: {module_args: {host: host-21, state: absent}}}
  - modules: [vcenter_host_info]
    find: {host: 'replies | {id: .host, name}'}
    sample: {value: [{host: host-21, name: esx1.example.com}, {host: host-22, name: esx2.example.com}]}
  - modules: [vcenter_datastore_info]
    find:
      datastore: '(.id // .invocation.module_args.datastore) as $asked | replies | {id: (.datastore // $asked), name}'
    sample: {value: [{datastore: datastore-11, name: ds1, type: VMFS}]}
  - modules: [vcenter_network_info]
    find: {network: 'replies | {id: .network, name}'}
    sample: {value: [{network: network-7, name: VM Network}, {network: dvportgroup-13, name: apps}]}
  - modules: [vcenter_cluster_info]
    find: {cluster: '.id as $asked | replies | {id: (.cluster // $asked), name}'}
    sample: {value: [{cluster: domain-c8, name: prod}]}
  - modules: [vcenter_folder_info]
    find: {folder: 'replies | {id: .folder, name}'}
    sample: {value: [{folder: group-v40, name: apps}, {folder: group-v41, name: apps}]}
  - modules:
      [content_library_info, content_locallibrary, content_locallibrary_info, content_subscribedlibrary,
       content_subscribedlibrary_info]
    find: {library: 'replies | {id, name}'}
    sample: {value: {id: 5f0b7c1e-2a44-4d0b-9a53-0c6f1d2e3a01, name: images}}
  - modules: [content_library_item_info]
    find: {library_item: 'replies | {id, name}'}
    sample: {value: [{id: 9d2c41aa-6b1f-4c77-8e10-3b5a7c9d0e02, name: rhel9}]}
  - modules: [vcenter_vmtemplate_libraryitems_info]
    find: {library_item: 'select([replies] != []) | {id: (.id // .invocation.module_args.template_library_item)}'}
    sample: {id: 9d2c41aa-6b1f-4c77-8e10-3b5a7c9d0e02, value: {vm_template: vm-90}}
  - modules: [appliance_networking_info]
    find: {appliance: 'replies | .dns.hostname? | strings | {id: ascii_downcase}'}
    sample: {value: {dns: {hostname: vcenter.example.com, mode: STATIC}}}
  - modules: [appliance_networking_dns_hostname_info]
    find: {appliance: '.value | strings | {id: ascii_downcase}'}
    sample: {value: vcenter.example.com}
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [appliance_localaccounts_globalpolicy, appliance_localaccounts_globalpolicy_info, appliance_localaccounts_info]
  - because: It works on policies, subscriptions or the settings of libraries, which do not count as nodes.
    modules:
      [content_configuration, content_configuration_info, content_library_subscriptions_info,
       vcenter_storage_policies_info]
  - because: It works on datacenters or resource pools, which only group nodes and share out their capacity.
    modules: [vcenter_datacenter, vcenter_datacenter_info, vcenter_resourcepool, vcenter_resourcepool_info]
unnamed:
  - because: Its result does not give the appliance's host name.
    modules:
      [appliance_access_consolecli, appliance_access_consolecli_info, appliance_access_dcui,
       appliance_access_dcui_info, appliance_access_shell, appliance_access_shell_info, appliance_access_ssh,
       appliance_access_ssh_info, appliance_health_applmgmt_info, appliance_health_database_info,
       appliance_health_databasestorage_info, appliance_health_load_info, appliance_health_mem_info,
       appliance_health_softwarepackages_info, appliance_health_storage_info, appliance_health_swap_info,
       appliance_health_system_info, appliance_infraprofile_configs, appliance_infraprofile_configs_info,
       appliance_monitoring_info, appliance_monitoring_query, appliance_networking, appliance_networking_dns_domains,
       appliance_networking_dns_domains_info, appliance_networking_dns_hostname, appliance_networking_dns_servers,
       appliance_networking_dns_servers_info, appliance_networking_firewall_inbound,
       appliance_networking_firewall_inbound_info, appliance_networking_interfaces_info,
       appliance_networking_interfaces_ipv4, appliance_networking_interfaces_ipv4_info,
       appliance_networking_interfaces_ipv6, appliance_networking_interfaces_ipv6_info, appliance_networking_noproxy,
       appliance_networking_noproxy_info, appliance_networking_proxy, appliance_networking_proxy_info, appliance_ntp,
       appliance_ntp_info, appliance_services, appliance_services_info, appliance_shutdown, appliance_shutdown_info,
       appliance_system_globalfips, appliance_system_globalfips_info, appliance_system_storage,
       appliance_system_storage_info, appliance_system_time_info, appliance_system_time_timezone,
       appliance_system_time_timezone_info, appliance_system_version_info, appliance_timesync,
       appliance_timesync_info, appliance_update_info, appliance_vmon_service, appliance_vmon_service_info]
tasks:
  - modules: [vcenter_vm]
    when: {state: absent}
    gives: invocation
    because: &asked Only the task's arguments name the virtual machine.
    result: &done {changed: true, value: {}, invocation: {module_args: {vm: vm-101}}}
  - modules: [vcenter_vm]
    when: {state: [relocate, unregister]}
    gives: invocation
    because: *asked
    result: {changed: false, value: {}, invocation: {module_args: {vm: vm-101, state: relocate}}}
  - modules: [vcenter_host]
    when: {state: absent}
    gives: invocation
    because: Only the task's arguments name the host.
    result: {changed: true, value: {}, invocation: {module_args: {host: host-21}}}
  - modules: [vcenter_host]
    when: {state: [connect, disconnect]}
    gives: invocation
    because: Only the task's arguments name the host.
    result:
      changed: false
      value: {error_type: ALREADY_IN_DESIRED_STATE}
      invocation: {module_args: {host: host-21, state: connect}}
  - modules: [content_locallibrary, content_subscribedlibrary]
    when: {state: [absent, evict, publish, sync]}
    gives: unnamed
    because: The result of this action does not name the library.
    result: {value: {}, invocation: {module_args: {library_id: 5f0b7c1e-2a44-4d0b-9a53-0c6f1d2e3a01}}}
  - modules: [content_subscribedlibrary]
    when: {state: probe}
    gives: no-node
    because: It only tests whether a URL can be subscribed to.
    result: {changed: false, value: {status: SUCCESS}}
  - modules: [vcenter_ovf_libraryitem]
    when: {state: filter}
    gives: unnamed
    because: The result describes the package, but does not give the library item's id.
    result: {value: {name: rhel9, networks: [VM Network]}}
  - modules: [vcenter_vm_info]
    versions: '>=5.0.0'
    when: {vm: '*'}
    gives: invocation
    because: *asked
    result: {value: {name: web}, info: [{name: web}], invocation: {module_args: {vm: vm-101}}}
  - modules: [vcenter_datastore_info]
    versions: '>=5.0.0'
    when: {datastore: '*'}
    gives: invocation
    because: Only the task's arguments give the datastore's moid.
    result: {value: {name: ds1}, info: [{name: ds1}], invocation: {module_args: {datastore: datastore-11}}}
  - modules:
      [vcenter_vm_guest_filesystem_directories, vcenter_vm_hardware, vcenter_vm_hardware_boot,
       vcenter_vm_hardware_boot_device, vcenter_vm_storage_policy, vcenter_vm_storage_policy_compliance,
       vcenter_vm_tools, vcenter_vm_tools_installer]
    versions: '<5.0.0'
    gives: invocation
    because: *asked
    result: *done
  - modules:
      [vcenter_vm_guest_customization, vcenter_vm_guest_power, vcenter_vm_hardware_adapter_sata,
       vcenter_vm_hardware_adapter_scsi, vcenter_vm_hardware_cdrom, vcenter_vm_hardware_cpu, vcenter_vm_hardware_disk,
       vcenter_vm_hardware_ethernet, vcenter_vm_hardware_floppy, vcenter_vm_hardware_memory,
       vcenter_vm_hardware_parallel, vcenter_vm_hardware_serial, vcenter_vm_power]
    gives: invocation
    because: *asked
    result: *done
  # What is under `value` differs from one module to the next, and never names the machine.
  - modules:
      [vcenter_vm_guest_identity_info, vcenter_vm_guest_localfilesystem_info, vcenter_vm_guest_networking_info,
       vcenter_vm_guest_networking_interfaces_info, vcenter_vm_guest_networking_routes_info,
       vcenter_vm_guest_operations_info, vcenter_vm_guest_power_info, vcenter_vm_hardware_adapter_sata_info,
       vcenter_vm_hardware_adapter_scsi_info, vcenter_vm_hardware_boot_device_info, vcenter_vm_hardware_boot_info,
       vcenter_vm_hardware_cdrom_info, vcenter_vm_hardware_cpu_info, vcenter_vm_hardware_disk_info,
       vcenter_vm_hardware_ethernet_info, vcenter_vm_hardware_floppy_info, vcenter_vm_hardware_info,
       vcenter_vm_hardware_memory_info, vcenter_vm_hardware_parallel_info, vcenter_vm_hardware_serial_info,
       vcenter_vm_libraryitem_info, vcenter_vm_power_info, vcenter_vm_storage_policy_compliance_info,
       vcenter_vm_storage_policy_info, vcenter_vm_tools_info, vcenter_vm_tools_installer_info]
    gives: invocation
    because: Only the task's arguments give the virtual machine's moid.
    result: {changed: false, value: {state: POWERED_ON}, invocation: {module_args: {vm: vm-101}}}
