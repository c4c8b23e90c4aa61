# A device is named by its serial number, which is unique across all organizations. A network only groups devices, and
# its settings go to devices that the result does not name. The taxonomy has no type for cameras and sensors.
# The collection's own queries all give arrays, on which AWX loses the job's nodes.
versions: '>=2.15.0,<3.0.0'
facts: {infra_type: private_cloud, platform: meraki}
defs:
  # A reply is one object, a list, or a page with `items`. The older `meraki_*` modules put it under `data`.
  listed: >-
    def listed: [.meraki_response // .data] | flatten[] | objects
    | if .items | type == "array" then .items[] | objects else . end;
  # The form leaves out the serial numbers of other makers' parts and of phones.
  by_serial: >-
    def by_serial: objects
    | {id: (.serial | strings | ascii_upcase | select(test("^[A-Z0-9]{4}(-[A-Z0-9]{4}){2}$"))),
       name: ((.name | strings | select(. != "")) // null)};
  typed: |-
    def typed: objects
    | ({wireless: "wireless_access_point", switch: "switch", appliance: "firewall", cellularGateway: "gateway",
        campusGateway: "gateway", wirelessController: "gateway"}[.productType // .product_type | strings]
       // (.model | strings | ascii_upcase
           | if test("^(MG|MCG|CW?9800)") then "gateway" elif test("^(MR|CW)") then "wireless_access_point"
             elif test("^(MS|C9)") then "switch" elif test("^(V?MX|Z[0-9]|C8)") then "firewall" else empty end))
      as $type | by_serial + {type: $type, bucket: "networking"};
  # From 2.24.2 the action plugins put the task's serial number under `invocation` themselves.
  # A reply shows that the device exists.
  asked: >-
    def asked: select((.meraki_response // {}) != {} or .result == "Object deleted")
    | .invocation.module_args | objects | {serial} | by_serial;
  answered: >-
    def answered: select((has("msg") | not) and (.status | IN(200, 201, 204)))
    | .invocation.module_args | objects | {serial} | by_serial;
kinds:
  device: {identity: '{serial: .id}'}
queries:
  - modules:
      [devices, devices_info, meraki_device, networks_devices_claim_vmx,
       networks_vlan_profiles_assignments_by_device_info, organizations_cellular_gateway_uplink_statuses_info,
       organizations_devices_availabilities_info, organizations_devices_cellular_data_devices_info,
       organizations_devices_info, organizations_devices_power_modules_statuses_by_device_info,
       organizations_devices_provisioning_statuses_info, organizations_devices_statuses_info,
       organizations_devices_system_memory_usage_history_by_interval_info,
       organizations_devices_uplinks_addresses_by_device_info, organizations_inventory_devices_info,
       organizations_summary_top_appliances_by_utilization_info, organizations_summary_top_devices_by_usage_info,
       organizations_uplinks_statuses_info]
    find: {device: listed | typed}
    sample: {meraki_response: [{serial: Q2AB-CD34-EF56, name: '', model: MS120-8}]}
    blank: {meraki_response: [{serial: Q2AB-CD34-EF57, model: MV12, productType: camera}]}
  - modules: [networks_topology_link_layer_info]
    find: {device: 'listed | .nodes[]? | objects | .device | typed'}
    sample: {meraki_response: {nodes: [{device: {serial: Q2AB-CD34-EF56, productType: switch}}]}}
  - modules: ['organizations_switch_ports_*_by_*', organizations_switch_ports_by_switch_info]
    type: switch
    find: {device: listed | by_serial}
    sample: {meraki_response: {items: [{serial: Q2AB-CD34-EF56, name: access1}]}}
  - modules:
      [meraki_ms_stack, networks_switch_stacks, networks_switch_stacks_add, networks_switch_stacks_info,
       networks_switch_stacks_remove]
    type: switch
    find: {device: 'listed | {serial: .serials[]?} | by_serial'}
    sample: {meraki_response: {id: '8473', name: core, serials: [Q2AB-CD34-EF56]}}
  - modules:
      [networks_wireless_devices_connection_stats_info, networks_wireless_mesh_statuses_info,
       organizations_wireless_controller_connections_info,
       organizations_wireless_clients_overview_by_device_info,
       organizations_wireless_devices_channel_utilization_by_device_info,
       organizations_wireless_devices_channel_utilization_history_by_device_by_interval_info,
       organizations_wireless_devices_ethernet_statuses_info, organizations_wireless_devices_power_mode_history_info,
       organizations_wireless_devices_system_cpu_load_history_info,
       organizations_wireless_devices_wireless_controllers_by_device_info,
       organizations_wireless_rf_profiles_assignments_by_device_info,
       organizations_wireless_ssids_statuses_by_device_info]
    type: wireless_access_point
    find: {device: listed | by_serial}
    sample: {meraki_response: [{serial: Q2GH-JK78-LM90}]}
  - modules:
      [organizations_wireless_controller_availabilities_change_history_info,
       organizations_wireless_controller_clients_overview_history_by_device_by_interval_info,
       'organizations_wireless_controller_devices_*', organizations_wireless_controller_overview_by_device_info]
    type: gateway
    find: {device: listed | by_serial}
    sample: {meraki_response: {items: [{serial: Q2UV-WX56-YZ78}]}}
  - modules: ['organizations_appliance_*_by_device_info']
    type: firewall
    find: {device: listed | by_serial}
    sample: {meraki_response: {items: [{serial: Q2NP-QR12-ST34}]}}
  - modules: ['networks_appliance_warm_spare*']
    type: firewall
    find: {device: 'listed | {serial: (.primarySerial, .spareSerial)} | by_serial'}
    sample: {meraki_response: {enabled: true, primarySerial: Q2NP-QR12-ST34, spareSerial: Q2NP-QR12-ST35}}
  - modules: ['devices_switch_*']
    type: switch
    find: {device: asked}
    sample: &asked {meraki_response: {enabled: true}, invocation: {module_args: {serial: Q2AB-CD34-EF56}}}
    blank: {meraki_response: null, result: Object already absent, invocation: {module_args: {serial: Q2AB-CD34-EF56}}}
  - {modules: ['devices_wireless_*'], type: wireless_access_point, find: {device: asked}, sample: *asked}
  - {modules: ['devices_appliance_*'], type: firewall, find: {device: asked}, sample: *asked}
  - {modules: ['devices_cellular_gateway_*'], type: gateway, find: {device: asked}, sample: *asked}
  - modules: [meraki_ms_l3_interface, meraki_ms_switchport]
    type: switch
    find: {device: answered}
    sample: &answered {status: 200, data: {enabled: true}, invocation: {module_args: {serial: Q2AB-CD34-EF56}}}
    blank: {status: 404, msg: Not found, invocation: {module_args: {serial: Q2AB-CD34-EF56}}}
  - {modules: [meraki_mr_radio], type: wireless_access_point, find: {device: answered}, sample: *answered}
unnamed:
  - because: It works on cameras, sensors, phones or computers, for which there is no standard device type.
    modules:
      ['devices_camera_*', 'devices_sensor_*', 'networks_camera_*', 'networks_sensor_*', 'networks_sm_devices_*',
       'organizations_camera_boundaries_*', 'organizations_camera_detections_*', 'organizations_sensor_*']
  - because: Its result does not say what type of device it works on, and a node needs a type.
    modules:
      [devices_blink_leds, 'devices_cellular_*', 'devices_live_tools_*', devices_lldp_cdp_info,
       'devices_management_interface*', meraki_management_interface, networks_devices_claim, networks_devices_remove,
       organizations_claim, organizations_inventory_claim, organizations_inventory_orders_claim,
       organizations_inventory_release]
  - because: >-
      It works on settings or figures of a whole network, and its result does not list all the devices that have them.
    modules:
      [meraki_firewalled_services, 'meraki_mr_*', 'meraki_ms_*', 'meraki_mx_*', meraki_network_settings, meraki_syslog,
       'networks_appliance_*', networks_bind, 'networks_campus_gateway_*', 'networks_cellular_gateway_*',
       networks_devices_syslog_servers, 'networks_firmware_*', 'networks_netflow*', 'networks_settings*',
       'networks_snmp*', 'networks_switch_*', 'networks_syslog_*', 'networks_traffic_analysis*', networks_unbind,
       'networks_vlan_profiles*', 'networks_wireless_*']
  - because: It works on settings or figures of many devices, and its result does not list them with their types.
    modules:
      [meraki_action_batch, 'organizations_action_batches*', 'organizations_appliance_*',
       'organizations_campus_gateway_*', 'organizations_cellular_gateway_*', 'organizations_devices_*',
       'organizations_firmware_*', 'organizations_inventory_onboarding_*', 'organizations_sase_connectors_*',
       'organizations_sase_sites*', organizations_summary_top_switches_by_energy_usage_info, 'organizations_switch_*',
       'organizations_wireless_*']
no-node:
  - because: It works on organizations, networks, templates or floor plans, which only group devices.
    modules:
      [meraki_config_template, meraki_network, meraki_organization, networks, 'networks_floor_plans*', networks_info,
       networks_split, organizations, organizations_clone, 'organizations_config_templates*',
       'organizations_floor_plans_*', organizations_info, 'organizations_networks_*']
  - because: It works on accounts, keys, licences or orders, which do not count as nodes.
    modules:
      ['administered_identities_*', 'administered_licensing_*', meraki_admin, 'networks_meraki_auth_users*',
       'networks_pii_*', 'networks_sm_user*', 'organizations_admins*', organizations_camera_permissions_info,
       'organizations_camera_roles*', organizations_inventory_orders_preview, 'organizations_licens*',
       'organizations_login_security*', 'organizations_saml*', 'organizations_sm_*']
  - because: It works on policies, profiles or catalogues, which do not count as nodes.
    modules:
      ['networks_group_policies*', 'networks_policies_*', 'networks_sm_bypass_*', networks_sm_profiles_info,
       'networks_sm_target_groups*', networks_sm_trusted_access_configs_info, 'networks_traffic_shaping_*',
       'organizations_adaptive_policy_*', 'organizations_appliance_dns_*', 'organizations_branding_*',
       'organizations_camera_custom_analytics_*', 'organizations_early_access_*', organizations_openapi_spec_info,
       'organizations_policies_*', 'organizations_policy_objects*', organizations_sase_networks_eligible_info,
       organizations_sase_regions_info, 'organizations_splash_*']
  - because: It works on the dashboard's alerts, logs, totals or links to other services, which do not count as nodes.
    modules:
      [meraki_alert, meraki_snmp, 'meraki_webhook*', 'networks_alerts_*', 'networks_events_*',
       networks_health_alerts_info, 'networks_insight_*', networks_mqtt_brokers, 'networks_webhooks_*',
       organizations_alerts_profiles, 'organizations_api_*', 'organizations_assurance_*',
       organizations_devices_overview_by_model_info, organizations_devices_statuses_overview_info,
       'organizations_insight_*', 'organizations_integrations_*', organizations_inventory_devices_eox_overview_info,
       'organizations_sase_integrations*', 'organizations_snmp*', 'organizations_spaces_*', 'organizations_summary_*',
       'organizations_webhooks_*']
  - because: It works on what the dashboard records of a network's clients, which Meraki does not manage.
    modules: [networks_bluetooth_clients_info, 'networks_clients_*', 'organizations_clients_*']
tasks:
  - modules: ['devices_appliance_*', 'devices_cellular_gateway_*', 'devices_switch_*', 'devices_wireless_*']
    versions: '>=2.15.0,<2.24.2'
    gives: unnamed
    because: Before version 2.24.2 of the collection, its result does not repeat the device's serial number.
    result: {changed: true, meraki_response: {enabled: true}}
  - modules: [meraki_device, meraki_ms_stack, networks_switch_stacks]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the devices.
    result: {changed: true, meraki_response: null}
  - modules: [meraki_device]
    when: {serial_uplink|serial_lldp_cdp: '*'}
    gives: unnamed
    because: The result has the device's links, but not its serial number.
    result: {changed: false, data: [{interface: WAN 1, status: Active}]}
  - modules: [meraki_device]
    when: {state: present}
    gives: varies
    because: The result names a device that the task changes, but may not name one that it claims.
