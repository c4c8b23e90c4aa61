# The nodes are the devices in the controller's inventory, by UUID, so a stack is one switch. A module that changes
# something only starts a task, and gives that task's id.
versions: '>=6.7.0,<7.0.0'
facts: {infra_type: private_cloud, platform: catalyst_center}
kinds:
  device: {}
queries:
  - modules:
      [network_device_by_ip_info, network_device_by_serial_number_info, network_device_info, network_device_range_info]
    find:
      device: |-
        [.dnac_response.response?] | flatten[] | objects
        | {"Switches and Hubs": "switch", Routers: "router", "Unified AP": "wireless_access_point",
           "Wireless Controller": "gateway", "Security and VPN": "firewall"}[.family | strings] as $type
        | select($type) | {id, name: .hostname, type: $type, bucket: "networking"}
    sample: {dnac_response: {response: [{id: 8c4e1b67-2d95-4a30-9f78-6b1a3c5d7e61, hostname: core1, family: Routers}]}}
    blank: {dnac_response: {response: {errorCode: Not found}}}
unnamed:
  - because: It works on devices or their parts, and its result does not give them with their ids and types.
    modules:
      [accesspoint_configuration_details_by_task_id_info, assign_device_to_site, 'business_sda_wireless_*',
       command_runner_run_command, 'compliance_*', configuration_template_deploy, configuration_template_deploy_v2,
       device_configurations_export, device_details_info, device_enrichment_details_info, device_health_info,
       'device_interface_*', 'device_re*', 'discovery_device_*', eox_status_device_info,
       execute_suggested_actions_commands, 'interface_*', 'lan_automation_*', 'license_device_*', 'network_device*',
       'nfv_provision*', 'pnp_device*', pnp_intent, 'qos_device_interface*', 'sda_device_*', 'sda_fabric_*_device*',
       'sda_port_*', 'sda_provision_*', 'security_advisories_*device*', sensor, sensor_info, site_assign_device,
       site_membership_info, swim_intent, 'swim_trigger_*', 'topology_*', 'wireless_acces*', 'wireless_provision_*']
  - because: It works on a virtual network of a fabric, and its result has no lasting id for it.
    modules: ['sda_multicast*', 'sda_virtual_network*', 'transit_peer_network*']
no-node:
  - because: It works on sites, plans or tags, which only group or describe devices.
    modules:
      ['*planned_access_points_info', sda_fabric, sda_fabric_info, 'sda_fabric_site*', 'site_*', 'tag', 'tag_*',
       topology_site_info]
  - because: It works on policies, profiles, templates, images or address pools, which do not count as nodes.
    modules:
      ['*_to_network_profile', 'app_policy_*', 'application*', 'business_sda_hostonboarding_*',
       'configuration_template*', device_family_identifiers_details_info, '*profiling_rules*', 'global_pool*',
       'golden_*', network_create, network_info, network_update, 'network_v2*', 'nfv_profile*', projects_details_info,
       'reserve_ip_*', 'sda_fabric_authentication_*', 'sensor_test_*', 'service_provider*', sp_profile_delete_v2,
       swim_image_details_info, 'swim_import_*', 'template*', 'wireless_dynamic_*', 'wireless_enterprise_*',
       'wireless_profile*', wireless_psk_override, 'wireless_rf_*']
  - because: It works on accounts, credentials or licences, which do not count as nodes.
    modules:
      ['*credential*', 'authentication_*', 'license_*', pnp_smart_account_domains_info, 'pnp_virtual_*', 'role*',
       'snmp_properties*', 'user*']
  - because: It works on the controller's own settings, jobs, events or reports, which do not count as nodes.
    modules:
      ['*_count_info', business_sda_virtual_network_summary_info, 'client_*', 'disasterrecovery_*', 'discovery*',
       dna_command_runner_keywords_info, 'dnac*', eox_status_summary_info, 'event*', 'file_*', 'integration_settings_*',
       'issues_*', 'itsm_*', 'path_trace*', 'platform_*', 'pnp_global_*', pnp_server_profile_update, 'pnp_workflow*',
       'reports*', 'security_advisories*', 'syslog_*', 'system_*', 'task_*', 'threat_*',
       wireless_sensor_test_results_info]
