# Every resource counts by its UUID, which is `metadata.uuid` in API v3 and `ext_id` in v4, whose modules end in `_v2`.
# `response` holds the resource, or else a task, an operation or the request of check mode, so only its shape tells.
# A task that finds nothing to change reports itself as skipped, and AWX then gets its result only from a loop.
versions: '>=1.9.0,<3.0.0'
facts: {infra_type: private_cloud, platform: nutanix}
defs:
  each: 'def each: [.] | flatten[] | objects;'
  v3: 'def v3($kind): .response | each | .entities // . | each | select(.metadata.kind? == $kind);'
  intent: 'def intent: {id: .metadata.uuid, name: (.status.name? // .spec.name? // null)};'
  # Check mode echoes the id of what it would remove without asking whether that exists.
  done: 'def done(f): select(.changed or (.msg | strings | test("^Nothing to change|^NGT is already"))) | {id: f};'
  # The id of a task begins with the name of its service and a colon.
  v4: 'def v4: .response | each | select(.ext_id | strings | contains(":") | not);'
  entity: 'def entity: {id: .ext_id, name};'
  managed: 'def managed: first((v4 | entity), done(.ext_id));'
  fetched: 'def fetched(f): select(.msg == null) | {id: f};'
  affected: |
    def affected($rel):
      select(.changed) | .response | each | .entities_affected | each | select(.rel == $rel) | {id: .ext_id, name};
  engine: |
    def engine:
      {type: (if . == "mongodb_database" then "database_nosql" else "database_relational" end), bucket: "database"};
kinds:
  vm: {type: virtual_machine}
  host: {type: hypervisor}
  kubernetes: {type: container}
  database: {}
  volume_group: {type: block_storage}
  storage_container: {type: block_storage}
  object_store: {type: object_storage}
  vpc: {type: vpc}
  subnet: {type: subnet}
  switch: {type: switch}
  # A Flow security policy does the work of other clouds' security groups.
  security_policy: {type: firewall}
queries:
  - modules: [ntnx_vms]
    find: {vm: 'first((v3("vm") | intent), done(.vm_uuid))'}
    sample:
      changed: true
      vm_uuid: &id 2c8f5a17-94be-4d03-b6e1-7a0d3c9f4e58
      response: &vm {metadata: {kind: vm, uuid: *id}, status: {name: web}}
    blank: {changed: false, msg: It will be deleted., vm_uuid: *id, response: null}
  - modules: [ntnx_vms_info, ntnx_vms_clone]
    find: {vm: v3("vm") | intent}
    sample: {response: {metadata: {kind: vm, total_matches: 1}, entities: [*vm]}}
    blank: {changed: false, response: {metadata: {kind: vm}, spec: {name: web}}}
  - modules: [ntnx_vms_ova]
    find: {vm: done(.src_vm_uuid)}
    sample: {changed: true, src_vm_uuid: *id}
    blank: {changed: false, src_vm_uuid: *id}
  # Prism Central lists itself as a host that has no hypervisor.
  - modules: [ntnx_hosts_info]
    find: {host: v3("host") | select((.status.resources.hypervisor)?) | intent}
    sample: {response: {metadata: &host {kind: host, uuid: *id}, status: {name: a1, resources: {hypervisor: {}}}}}
    blank: {response: {entities: [{metadata: *host, status: {resources: {controller_vm: {}}}}]}}
  - modules: [ntnx_subnets, ntnx_subnets_info]
    find: {subnet: '(v3("subnet") | intent) // done(.subnet_uuid)'}
    sample: {changed: true, subnet_uuid: *id, response: {uuid: 81e3b6d9-5f20-4a7c-9c34-d6b7e8f90a12, status: SUCCEEDED}}
  - modules: [ntnx_vpcs, ntnx_vpcs_info]
    find: {vpc: '(v3("vpc") | intent) // done(.vpc_uuid)'}
    sample: {response: {metadata: {kind: vpc, uuid: *id}, spec: {name: apps}}}
  # Routes and routing policies are parts of their VPC. These two modules read its routes before they set `vpc_uuid`.
  - modules: [ntnx_static_routes, ntnx_static_routes_info]
    find: {vpc: '{id: .vpc_uuid}'}
    sample: {vpc_uuid: *id}
  - modules: [ntnx_pbrs, ntnx_pbrs_info]
    find: {vpc: 'v3("routing_policy") | {id: ((.status.resources.vpc_reference.uuid)?)}'}
    sample: {response: {metadata: {kind: routing_policy}, status: {resources: &in-vpc {vpc_reference: {uuid: *id}}}}}
    blank: {response: {metadata: {kind: routing_policy}, spec: {resources: *in-vpc}}}
  # The quarantine policy is built in.
  - modules: [ntnx_security_rules, ntnx_security_rules_info]
    find:
      security_policy: |
        (v3("network_security_rule") | select((.spec.resources.quarantine_rule)? | not) | intent)
        // (select([v3("network_security_rule")] == []) | done(.security_rule_uuid))
    sample: {response: {metadata: &policy {kind: network_security_rule, uuid: *id}, spec: {name: shop}}}
    blank: &quarantine
      {changed: true, security_rule_uuid: *id, response: {metadata: *policy, spec: {resources: {quarantine_rule: {}}}}}

  - modules: [ntnx_vms_v2]
    find: {vm: managed}
    sample: &one {changed: true, ext_id: *id, response: &web {ext_id: *id, name: web}}
    blank: &started
      {changed: true, ext_id: null, response: &task {ext_id: 'ZXJnb24=:81e3b6d9-5f20-4a7c-9c34-d6b7e8f90a12'}}
  - {modules: [ntnx_vms_info_v2], lists: true, find: {vm: v4 | entity}, sample: &many {response: [*web]}}
  - modules: [ntnx_vms_clone_v2]
    find: {vm: 'select(.changed) | v4 | entity'}
    sample: *one
    blank: *started
  - modules: [ntnx_ova_deploy_vm_v2]
    find: {vm: 'done(.vm_ext_id)'}
    sample: &part {changed: true, ext_id: 47a9c2e5-1b6d-4f80-83d7-5e2f1a0b9c64, vm_ext_id: *id}
  # A machine that has the wanted power state gives neither a response nor a message.
  - modules: [ntnx_vms_power_actions_v2]
    find: {vm: 'select(.changed or (.response == null and .msg == null)) | {id: .ext_id}'}
    sample: {changed: true, ext_id: *id, response: *task}
    blank: &echo {changed: false, ext_id: *id, vm_ext_id: *id, volume_group_ext_id: *id, response: {name: web}}
  - modules:
      [ntnx_vm_revert_v2, ntnx_vms_ngt_insert_iso_v2, ntnx_vms_ngt_update_v2, ntnx_vms_ngt_upgrade_v2, ntnx_vms_ngt_v2,
       ntnx_vms_stage_guest_customization_v2]
    find: {vm: done(.ext_id)}
    sample: {changed: true, ext_id: *id, response: *task}
    blank: *echo
  - modules: [ntnx_vms_ngt_info_v2]
    lists: true
    find: {vm: fetched(.ext_id)}
    sample: {ext_id: *id, response: {is_installed: true}}
  - modules:
      [ntnx_gpus_v2, ntnx_vms_categories_v2, ntnx_vms_cd_rom_iso_v2, ntnx_vms_cd_rom_v2, ntnx_vms_disks_migrate_v2,
       ntnx_vms_disks_v2, ntnx_vms_nics_ip_v2, ntnx_vms_nics_migrate_v2, ntnx_vms_nics_v2, ntnx_vms_serial_port_v2]
    find: {vm: done(.vm_ext_id)}
    sample: *part
    blank: *echo
  - modules: [ntnx_vms_cd_rom_info_v2, ntnx_vms_disks_info_v2, ntnx_vms_nics_info_v2, ntnx_vms_serial_port_info_v2]
    lists: true
    find: {vm: fetched(.vm_ext_id)}
    sample: {vm_ext_id: *id, response: []}
  - modules: [ntnx_gpus_info_v2]
    lists: true
    find: {vm: 'select(has("response")) | fetched(.invocation.module_args.vm_ext_id)'}
    sample: &gpus {response: [], invocation: &of-vm {module_args: {vm_ext_id: *id}}}
    blank: {msg: Not found., response: {}, invocation: *of-vm}
  # A recovery point outlives what it was taken of, so only a new one shows that this exists.
  - modules: [ntnx_recovery_points_v2]
    find:
      vm: |
        select(.changed and (.invocation.module_args | objects | .ext_id == null))
        | v4.vm_recovery_points | each | {id: .vm_ext_id}
      volume_group: |
        select(.changed and (.invocation.module_args | objects | .ext_id == null))
        | v4.volume_group_recovery_points | each | {id: .volume_group_ext_id}
    sample: &taken
      changed: true
      response: &point {ext_id: 47a9c2e5-1b6d-4f80-83d7-5e2f1a0b9c64, vm_recovery_points: [{vm_ext_id: *id}]}
      invocation: {module_args: {name: nightly}}
    blank: &extended {changed: true, response: *point, invocation: {module_args: {ext_id: '47a9c2e5'}}}
  - modules: [ntnx_recovery_point_restore_v2]
    find:
      vm: '{id: (.vms_ext_ids | strings | splits(", *"))}'
      volume_group: '{id: (.vgs_ext_ids | strings | splits(", *"))}'
    sample: {changed: true, vms_ext_ids: '2c8f5a17-94be-4d03-b6e1-7a0d3c9f4e58,47a9c2e5-1b6d-4f80-83d7-5e2f1a0b9c64'}
  - modules: [ntnx_restore_protected_resources_v2]
    find: {vm: 'affected("vmm:ahv:config:vm")', volume_group: 'affected("volumes:config:volume-group")'}
    sample: {changed: true, response: {entities_affected: [{ext_id: *id, rel: 'vmm:ahv:config:vm'}]}}
  - modules: [ntnx_protected_resources_info_v2]
    lists: true
    find:
      vm: '.response | each | select(.entity_type == "VM") | {id: .entity_ext_id}'
      volume_group: '.response | each | select(.entity_type == "VOLUME_GROUP") | {id: .entity_ext_id}'
    sample: {response: {entity_type: VM, entity_ext_id: *id}}
  - modules: [ntnx_hosts_info_v2]
    lists: true
    find: {host: 'v4 | {id: .ext_id, name: .host_name}'}
    sample: {response: [{ext_id: *id, host_name: a1}]}
  - {modules: [ntnx_volume_groups_v2], find: {volume_group: managed}, sample: *one, blank: *echo}
  - {modules: [ntnx_volume_groups_info_v2], lists: true, find: {volume_group: v4 | entity}, sample: *many}
  - {modules: [ntnx_volume_groups_categories_v2], find: {volume_group: done(.ext_id)}, sample: *one, blank: *echo}
  - modules: [ntnx_volume_groups_disks_v2, ntnx_volume_groups_iscsi_clients_v2]
    find: {volume_group: done(.volume_group_ext_id)}
    sample: &in-group {changed: true, ext_id: 47a9c2e5-1b6d-4f80-83d7-5e2f1a0b9c64, volume_group_ext_id: *id}
    blank: *echo
  - modules: [ntnx_volume_groups_vms_v2]
    find: {volume_group: done(.volume_group_ext_id), vm: done(.ext_id)}
    sample: *in-group
    blank: *echo
  - modules: [ntnx_volume_groups_disks_info_v2]
    lists: true
    find: {volume_group: fetched(.volume_group_ext_id)}
    sample: {volume_group_ext_id: *id, response: []}
  # A storage container has its id under `container_ext_id`. Each cluster keeps some for its own use.
  - modules: [ntnx_storage_containers_v2]
    find: {storage_container: 'first((.response | each | {id: (.container_ext_id | strings), name}), done(.ext_id))'}
    sample: {changed: true, ext_id: *id, response: &container {container_ext_id: *id, ext_id: null, name: data}}
    blank: *echo
  - modules: [ntnx_storage_containers_info_v2, ntnx_storage_containers_stats_v2]
    lists: true
    find:
      storage_container: |
        .response | each | select(.is_internal or .name == "NutanixManagementShare" | not)
        | {id: (.container_ext_id // .ext_id), name}
    sample: {response: [*container]}
    blank: {response: [{container_ext_id: *id, name: NutanixManagementShare}]}
  - {modules: [ntnx_object_stores_v2], find: {object_store: managed}, sample: *one, blank: *started}
  - {modules: [ntnx_object_stores_info_v2], lists: true, find: {object_store: v4 | entity}, sample: *many}
  - modules: [ntnx_object_stores_certificate_v2]
    find: {object_store: 'affected("objects:config:object-store")'}
    sample: {changed: true, response: {entities_affected: [{ext_id: *id, rel: 'objects:config:object-store'}]}}
  - {modules: [ntnx_subnets_v2], find: {subnet: managed}, sample: *one, blank: *echo}
  - {modules: [ntnx_subnets_info_v2], lists: true, find: {subnet: v4 | entity}, sample: *many}
  - {modules: [ntnx_vpcs_v2], find: {vpc: managed}, sample: *one, blank: *echo}
  - {modules: [ntnx_vpcs_info_v2], lists: true, find: {vpc: v4 | entity}, sample: *many}
  - modules: [ntnx_pbrs_v2, ntnx_routes_v2]
    find: {vpc: 'v4 | {id: (.vpc_ext_id // .vpc_reference)}'}
    sample: {changed: true, response: &route {ext_id: 47a9c2e5-1b6d-4f80-83d7-5e2f1a0b9c64, vpc_reference: *id}}
    blank: {changed: false, response: {ext_id: null, vpc_ext_id: *id}}
  - modules: [ntnx_pbrs_info_v2, ntnx_route_tables_info_v2, ntnx_routes_info_v2]
    lists: true
    find: {vpc: 'v4 | {id: (.vpc_ext_id // .vpc_reference)}'}
    sample: {response: [*route]}
  - {modules: [ntnx_virtual_switch_v2], find: {switch: managed}, sample: *one, blank: *echo}
  - {modules: [ntnx_virtual_switches_info_v2], lists: true, find: {switch: v4 | entity}, sample: *many}
  - modules: [ntnx_security_rules_v2]
    find: {security_policy: 'select(any(v4; .is_system_defined) | not) | managed'}
    sample: *one
    blank: {changed: true, ext_id: *id, response: &built-in {ext_id: *id, is_system_defined: true}}
  - modules: [ntnx_security_rules_info_v2]
    lists: true
    find: {security_policy: v4 | select(.is_system_defined | not) | entity}
    sample: *many
    blank: {response: [*built-in]}

  - modules: [ntnx_karbon_clusters]
    find: {kubernetes: done(.cluster_uuid)}
    sample: {changed: true, cluster_uuid: *id}
  - modules: [ntnx_karbon_clusters_info]
    find: {kubernetes: '.response | each | {id: .uuid, name}'}
    sample: {response: [{uuid: *id, name: k8s}]}

  # An operation has an `id` and a `type` of its own, such as `restore_database`, and names its subject as `entityId`.
  - modules: [ntnx_ndb_databases, ntnx_ndb_database_clones, ntnx_ndb_register_database]
    find:
      database: |
        ((.response | objects) // {}) as $it | done(.db_uuid // .uuid // $it.entityId)
        + {name: (if $it.entityId then $it.entityName else $it.name end)} + ($it.type | engine)
    sample: {changed: true, db_uuid: *id, response: &database {id: *id, name: shop, type: postgres_database}}
    blank:
      msg: It failed.
      response: &operation {id: 81e3b6d9-5f20-4a7c-9c34-d6b7e8f90a12, type: provision_database, entityId: *id}
  - modules: [ntnx_ndb_database_clone_refresh, ntnx_ndb_database_restore, ntnx_ndb_database_scale]
    type: database_relational
    find: {database: done(.db_uuid // .uuid)}
    sample: {changed: true, db_uuid: *id, response: *operation}
  - modules: [ntnx_ndb_linked_databases]
    type: database_relational
    find: {database: done(.db_instance_uuid)}
    sample: {changed: true, db_instance_uuid: *id}
    blank: {changed: false, db_instance_uuid: *id}
  - modules: [ntnx_ndb_clones_info, ntnx_ndb_databases_info]
    find: {database: '.response | each | {id, name} + (.type | engine)'}
    sample: {response: [*database]}
  # NDB has an id of its own for a server. `vmClusterUuid` is the one by which Prism knows that virtual machine.
  - modules: [ntnx_ndb_db_server_vms, ntnx_ndb_db_servers_info, ntnx_ndb_register_db_server_vm]
    find: {vm: '.response | each | {id: .vmClusterUuid, name: .vmClusterName}'}
    sample: {response: {id: 47a9c2e5-1b6d-4f80-83d7-5e2f1a0b9c64, vmClusterUuid: *id, vmClusterName: db1}}
unnamed:
  - because: It works on a cluster of hosts, for which there is no standard device type.
    modules:
      [ntnx_clusters_categories_v2, ntnx_clusters_info, ntnx_clusters_info_v2, ntnx_clusters_profile_association_v2,
       ntnx_clusters_v2, ntnx_lcm_entities_info_v2, ntnx_lcm_inventory_v2, ntnx_lcm_prechecks_v2, ntnx_lcm_upgrades_v2,
       ntnx_ndb_clusters, ntnx_ndb_clusters_info]
  - because: It works on hosts outside a cluster, and its result does not give the id that Prism has for them.
    modules:
      [ntnx_clusters_nodes_v2, ntnx_discover_unconfigured_nodes_v2, ntnx_foundation, ntnx_foundation_bmc_ipmi_config,
       ntnx_foundation_central, ntnx_foundation_central_imaged_clusters_info, ntnx_foundation_central_imaged_nodes_info,
       ntnx_foundation_discover_nodes_info, ntnx_foundation_node_network_info, ntnx_nodes_network_info_v2]
  - because: Its result describes a task, but not the virtual machines that the task makes or moves.
    modules: [ntnx_pc_deploy_v2, ntnx_pc_restore_v2, ntnx_recovery_plan_jobs, ntnx_templates_deploy_v2]
  - because: Its result does not say whether the resource is a virtual machine or a volume group.
    modules: [ntnx_promote_protected_resources_v2]
  - because: Its result names NICs, but not their virtual machines.
    modules: ['ntnx_floating_ips*', ntnx_network_function_v2, ntnx_network_functions_info_v2]
  - because: A recovery point remains after its source is deleted, so the result does not show that the source still exists.
    modules: [ntnx_recovery_point_replicate_v2, ntnx_recovery_points_info_v2, ntnx_vm_recovery_point_info_v2]
  - because: Its result describes parts of a resource, but does not show which nodes they belong to.
    modules:
      [ntnx_object_stores_certificate_info_v2, ntnx_security_policy_rules_info_v2,
       ntnx_volume_groups_iscsi_clients_info_v2]
  - because: Its result has only the names of the node pool and its cluster, and the id of neither.
    modules: [ntnx_karbon_clusters_node_pools]
  - because: It works on a database's time machine or snapshots, and its result does not show that the database exists.
    modules:
      [ntnx_ndb_authorize_db_server_vms, ntnx_ndb_database_log_catchup, ntnx_ndb_database_snapshots,
       ntnx_ndb_replicate_database_snapshots, ntnx_ndb_snapshots_info, ntnx_ndb_time_machine_clusters,
       ntnx_ndb_time_machines_info]
  - because: Its result has only NDB's own id for the server or VLAN, and using that id would count the resource a second time.
    modules: [ntnx_ndb_maintenance_tasks, ntnx_ndb_stretched_vlans, ntnx_ndb_vlans, ntnx_ndb_vlans_info]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      ['ntnx_acps*', 'ntnx_authorization_policies_*', 'ntnx_directory_services_*', ntnx_iam_entities_info_v2,
       ntnx_operations_info_v2, ntnx_permissions_info, 'ntnx_roles*', 'ntnx_saml_*', 'ntnx_user*']
  - because: It works on keys, certificates or passwords, which do not count as nodes.
    modules:
      ['ntnx_foundation_central_api_keys*', 'ntnx_key_management_server_*', 'ntnx_password_managers_*',
       'ntnx_ssl_certificates_*']
  - because: It works on categories, projects or groups of addresses and ports, which only group other things.
    modules:
      ['ntnx_address_groups*', 'ntnx_categories*', 'ntnx_entity_group*', 'ntnx_ndb_tags*', 'ntnx_projects*',
       'ntnx_service_groups*']
  - because: It works on images or templates from which resources are made.
    modules:
      [ntnx_foundation_aos_packages_info, ntnx_foundation_hypervisor_images_info, ntnx_foundation_image_upload,
       'ntnx_images*', ntnx_ova_download_v2, ntnx_ova_info_v2, ntnx_ova_v2, ntnx_templates_guest_os_v2,
       ntnx_templates_info_v2, ntnx_templates_v2, ntnx_templates_version_v2, ntnx_templates_versions_info_v2]
  - because: It works on policies, profiles, plans or schedules, which do not count as nodes.
    modules:
      ['ntnx_clusters_profiles_*', 'ntnx_image_placement_*', 'ntnx_ndb_maintenance_window*', 'ntnx_ndb_profiles*',
       'ntnx_ndb_slas*', 'ntnx_protection_policies_*', 'ntnx_protection_rules*', 'ntnx_recovery_plans*',
       'ntnx_storage_policies_*']
  - because: It works on the address and login with which Karbon reaches a registry, not on the registry.
    modules: [ntnx_karbon_registries, ntnx_karbon_registries_info]
  - because: It works on Prism's own settings, backups, reports or tasks, which do not count as nodes.
    modules:
      ['ntnx_eula_*', 'ntnx_lcm_config_*', ntnx_lcm_status_info_v2, 'ntnx_pc_backup_target_*', ntnx_pc_config_info_v2,
       ntnx_pc_registration_v2, ntnx_pc_restorable_domain_managers_info_v2, ntnx_pc_restore_points_info_v2,
       'ntnx_pc_restore_source_*', ntnx_pc_task_abort_v2, ntnx_pc_tasks_info_v2, ntnx_pc_unregistration_v2,
       ntnx_recovery_plan_jobs_info, ntnx_stigs_info_v2]
tasks:
  - modules:
      [ntnx_karbon_clusters, ntnx_ndb_db_server_vms, ntnx_pbrs, ntnx_pbrs_v2, ntnx_recovery_points_v2, ntnx_routes_v2]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not give the id by which the node is counted.
  - modules:
      [ntnx_object_stores_v2, ntnx_security_rules_v2, ntnx_storage_containers_v2, ntnx_subnets_v2,
       ntnx_virtual_switch_v2, ntnx_vms_v2, ntnx_volume_groups_v2, ntnx_vpcs_v2]
    when: {wait: false, ext_id: null}
    gives: unnamed
    because: &no-wait The task does not wait, so its result has only the id of the work that it started.
    result: *started
  - modules:
      [ntnx_ndb_register_db_server_vm, ntnx_object_stores_certificate_v2, ntnx_ova_deploy_vm_v2, ntnx_pbrs_v2,
       ntnx_recovery_point_restore_v2, ntnx_recovery_points_v2, ntnx_restore_protected_resources_v2, ntnx_routes_v2,
       ntnx_vms_clone, ntnx_vms_clone_v2]
    when: {wait: false}
    gives: unnamed
    because: *no-wait
    result: *started
  - {modules: [ntnx_ndb_db_server_vms], when: {wait: false, uuid: null}, gives: unnamed, because: *no-wait}
  - modules: [ntnx_pbrs]
    when: {wait: false}
    gives: varies
    because: The task does not wait, so its result may not yet name the VPC.
  - modules: [ntnx_recovery_points_v2]
    when: {ext_id: '*'}
    gives: unnamed
    because: A recovery point remains after its source is deleted, so the result does not show that the source still exists.
    result: *extended
  - modules: [ntnx_recovery_points_v2]
    gives: invocation
    because: Only the task's arguments show that the recovery point is new, which proves that its source still exists.
    result: *taken
  - modules: [ntnx_gpus_info_v2]
    gives: invocation
    because: Only the task's arguments name the virtual machine.
    result: *gpus
  - modules: [ntnx_security_rules]
    when: {quarantine_rule: '*'}
    gives: no-node
    because: The quarantine policy is built in, and does not count as a node.
    result: *quarantine
  - modules: [ntnx_karbon_clusters_info]
    when: {cluster_name: '*', fetch_kubeconfig: true}
    gives: unnamed
    because: &credentials The result holds credentials in place of the cluster.
  - modules: [ntnx_karbon_clusters_info]
    when: {cluster_name: '*', fetch_ssh_credentials: true}
    gives: unnamed
    because: *credentials
