# Ansible connects to the management server. The nodes are its gateways and VPN communities, by `uid`. A cluster is one
# firewall. Hosts and networks are only names for addresses in a policy.
versions: '>=4.0.0,<8.0.0'
facts: {infra_type: private_cloud, platform: check_point}
defs:
  # A reply's key is the API's command, as `add-simple-gateway`, or its object, with dashes or underscores.
  replied: >-
    def replied($object): ., (.ansible_facts | objects) | to_entries[]
    | select(.key | gsub("_"; "-") | test("^(add-|set-|show-)?(\($object))$")) | .value | objects
    | (.objects // [.])[]? | objects | {id: .uid, name, type};
kinds:
  gateway: {type: firewall}
  community: {type: vpn}
queries:
  - modules:
      [cp_mgmt_lsm_cluster, cp_mgmt_lsm_cluster_facts, cp_mgmt_lsm_gateway, cp_mgmt_lsm_gateway_facts,
       cp_mgmt_simple_cluster, cp_mgmt_simple_cluster_facts, cp_mgmt_simple_gateway, cp_mgmt_simple_gateway_facts]
    find: {gateway: 'replied("(simple|lsm)-(gateway|cluster)s?")'}
    sample: {changed: true, add-simple-gateway: {uid: 5d0c8e14-7b39-4a62-9f85-2c1e6a4b7d41, name: gw1}}
    blank: {changed: true, message: This would create the object}
  - modules: [cp_mgmt_show_gateways_and_servers]
    lists: true
    find:
      gateway: >-
        replied("gateways-and-servers")
        | select(.type | strings | test("^(simple-(gateway|cluster)|CpmiGatewayCluster|CpmiVsx?(Cluster)?Netobj)$"))
    sample: {show-gateways-and-servers: {objects: [{uid: 5d0c8e14-7b39-4a62-9f85-2c1e6a4b7d41, type: simple-gateway}]}}
    blank: {show-gateways-and-servers: {objects: [{uid: 9a6f2b70-3e58-4c1d-8b24-7d5c0e9f1a42, type: checkpoint-host}]}}
  - modules:
      [cp_mgmt_vpn_community_meshed, cp_mgmt_vpn_community_meshed_facts, cp_mgmt_vpn_community_star,
       cp_mgmt_vpn_community_star_facts]
    find: {community: 'replied("vpn-communit(y|ies)-(meshed|star)")'}
    sample: {ansible_facts: {vpn_communities_star: {objects: [{uid: 2e7b9c35-6f10-4d84-a3c9-8b0d1f5e6c43}]}}}
unnamed:
  - because: It works on gateways or servers, and its result does not give them the ids that their own modules do.
    modules:
      ['cp_mgmt_*_software_package', cp_mgmt_abort_get_interfaces, cp_mgmt_cluster_members_facts,
       cp_mgmt_get_interfaces, cp_mgmt_get_platform, 'cp_mgmt_install_*', 'cp_mgmt_interface*', cp_mgmt_lsm_run_script,
       cp_mgmt_put_file, cp_mgmt_reset_sic, cp_mgmt_run_script, cp_mgmt_set_trust,
       cp_mgmt_show_software_packages_per_targets, cp_mgmt_test_sic_status, cp_mgmt_test_trust,
       cp_mgmt_update_provisioned_satellites, 'cp_mgmt_vsx_*']
  - because: It works on management or log servers, for which there is no standard device type.
    modules:
      [cp_mgmt_add_domain, 'cp_mgmt_checkpoint_host*', cp_mgmt_delete_domain, cp_mgmt_domain_facts, 'cp_mgmt_mds*',
       cp_mgmt_set_domain, cp_mgmt_show_servers_and_processes]
  - because: It works on the built-in community for remote users, which does not show that a gateway offers such a VPN.
    modules: [cp_mgmt_set_vpn_community_remote_access, cp_mgmt_vpn_community_remote_access_facts]
no-node:
  - because: It works on policies, their rules or their profiles, which do not count as nodes.
    modules:
      ['cp_mgmt_*_batch', 'cp_mgmt_*_profile', 'cp_mgmt_*_profile_facts', 'cp_mgmt_*_section',
       'cp_mgmt_*best_practice*', 'cp_mgmt_*nat_rule*', 'cp_mgmt_*threat_*', 'cp_mgmt_access_*',
       cp_mgmt_assign_global_assignment, cp_mgmt_compliance_scan, 'cp_mgmt_exception_group*',
       cp_mgmt_export_access_rulebase, 'cp_mgmt_global_assignment*', 'cp_mgmt_*guideline*', 'cp_mgmt_https_*',
       'cp_mgmt_ips_*', 'cp_mgmt_limit*', 'cp_mgmt_mobile_*', 'cp_mgmt_multiple_key_exchanges*',
       'cp_mgmt_override_categorization*', 'cp_mgmt_package*', 'cp_mgmt_regulation*', 'cp_mgmt_requirement*',
       cp_mgmt_show_layer_structure, cp_mgmt_show_place_holder, cp_mgmt_verify_policy]
  - because: >-
      It works on the objects that rules refer to, such as addresses, services and outside servers, which do not count as nodes.
    modules:
      ['cp_mgmt_*_group', 'cp_mgmt_*_group_facts', 'cp_mgmt_*address_range*', 'cp_mgmt_*data_center_*',
       'cp_mgmt_*data_type*', 'cp_mgmt_*network_feed*', 'cp_mgmt_*updatable_object*', 'cp_mgmt_application_site*',
       'cp_mgmt_dns_domain*', 'cp_mgmt_dynamic_*', 'cp_mgmt_group*', 'cp_mgmt_host*', 'cp_mgmt_identity_*',
       'cp_mgmt_if_map_server*', 'cp_mgmt_interoperable_device*', cp_mgmt_lock_object, 'cp_mgmt_logical_server*',
       'cp_mgmt_network*', cp_mgmt_objects_facts, 'cp_mgmt_radius_*', 'cp_mgmt_resource_*', 'cp_mgmt_securemote_*',
       'cp_mgmt_securid_*', 'cp_mgmt_security_zone*', 'cp_mgmt_service_*', 'cp_mgmt_show_*ad_content',
       cp_mgmt_show_unused_objects, 'cp_mgmt_smtp_*', 'cp_mgmt_syslog_*', 'cp_mgmt_tacacs_*', 'cp_mgmt_tag*',
       'cp_mgmt_time*', cp_mgmt_unlock_object, 'cp_mgmt_voip_*', cp_mgmt_where_used, 'cp_mgmt_wildcard*']
  - because: It works on accounts, keys, certificates or licences, which do not count as nodes.
    modules:
      ['cp_mgmt_*_api_key', 'cp_mgmt_*_ca', 'cp_mgmt_*_ca_facts', 'cp_mgmt_*_certificate*', 'cp_mgmt_*_license*',
       'cp_mgmt_*administrator*', 'cp_mgmt_*idp*', 'cp_mgmt_*password*', 'cp_mgmt_trusted_client*', 'cp_mgmt_user*']
  - because: It works on the management server's own sessions, settings, jobs or logs, which do not count as nodes.
    modules:
      ['cp_mgmt_*_cloud_services', 'cp_mgmt_*_ha_stat*', 'cp_mgmt_*_login_*', 'cp_mgmt_*_management',
       'cp_mgmt_*_settings', 'cp_mgmt_*_update', 'cp_mgmt_*_update_schedule', 'cp_mgmt_*global_domain',
       'cp_mgmt_*global_properties', 'cp_mgmt_*global_use', 'cp_mgmt_*idle_timeout', 'cp_mgmt_*repository_*',
       'cp_mgmt_*session*', 'cp_mgmt_*task*', 'cp_mgmt_def_setting*', cp_mgmt_discard, cp_mgmt_get_attachment,
       cp_mgmt_ha_full_sync, 'cp_mgmt_log_exporter*', cp_mgmt_publish, cp_mgmt_show_api_versions,
       cp_mgmt_show_app_control_status, cp_mgmt_show_changes, cp_mgmt_show_commands, cp_mgmt_show_gateway_capabilities,
       cp_mgmt_show_ips_status, cp_mgmt_show_logs, cp_mgmt_show_software_package_details, cp_mgmt_show_validations]
tasks:
  - modules: &changers
      [cp_mgmt_lsm_cluster, cp_mgmt_lsm_gateway, cp_mgmt_simple_cluster, cp_mgmt_simple_gateway,
       cp_mgmt_vpn_community_meshed, cp_mgmt_vpn_community_star]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the resource.
  - modules: *changers
    gives: varies
    because: The result names the resource only if the task makes or changes it.
  - when: {details_level: uid}
    gives: unnamed
    because: The query does not read a list of bare ids.
    result: {ansible_facts: {simple_gateways: {objects: [5d0c8e14-7b39-4a62-9f85-2c1e6a4b7d41]}}}
