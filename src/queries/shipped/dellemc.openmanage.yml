# A server is named by the address of its iDRAC, as community.general's Redfish modules name it.
# OpenManage Enterprise knows the same server by a service tag and by a number of its own. Counting either would count
# a server twice in a project that also reaches its iDRAC, so those modules have no query.
versions: '>=6.3.0,<12.0.0'
defs:
  # Nearly every result has `msg`, and an event has neither `failed` nor `skipped`, so only the wording tells an
  # unchanged success from a refused login. The results without `msg` all come after a login.
  answered: |
    def answered:
      .changed == true or (has("msg") | not) or any(.msg | .Message? // . | strings;
        test("successfully|already|^No (changes found|active sessions|log entries|SCEP)|^Retrieved "; "i")
        or test("^(The user account is absent|The catalog in the repository|Custom defaults is not available)"));
devices:
  # In check mode, older releases find changes even if none of their requests got an answer.
  - modules: [idrac_certificates]
    versions: '>=6.3.0,<11.0.0'
    options: [idrac_ip]
    port: idrac_port
    type: bare_metal
    reached: answered and .msg != "Changes found to be applied."
    sample: {changed: false, msg: Successfully performed the 'export' certificate operation.}
    blank: {changed: true, msg: Changes found to be applied.}
  - modules: ['idrac_*', 'dellemc_*', idrac_certificates]
    options: [idrac_ip]
    port: idrac_port
    type: bare_metal
    reached: answered
    sample: {changed: false, msg: No changes found to be applied.}
    blank: {changed: false, msg: 'HTTP Error 401: Unauthorized', error_info: {error: {code: Base.1.12.GeneralError}}}
  - modules: ['redfish_*', idrac_redfish_storage_controller]
    options: [baseuri]
    type: bare_metal
    reached: answered
    sample: {changed: false, msg: The device is already powered on.}
    blank: {changed: false, unreachable: true, msg: '<urlopen error [Errno 111] Connection refused>'}
ran:
  - versions: '>=11.0.0,<12.0.0'
    against: a small Redfish server of ours
    modules: [idrac_attributes, idrac_firmware_info, idrac_user_info, redfish_event_subscription, redfish_powerstate]
unnamed:
  - because: >-
      It works on devices that OpenManage Enterprise manages, but does not give their iDRAC addresses. Servers are
      counted by that address, so any other name would count them twice.
    modules:
      ['ome_device_*', 'ome_configuration_compliance_*', 'ome_server_interface_*', ome_chassis_slots, ome_devices,
       ome_diagnostics, ome_discovery, ome_firmware, ome_firmware_baseline_compliance_info, ome_powerstate,
       omevv_firmware, omevv_firmware_compliance_info]
  - because: It can configure servers from a template or profile, but its result does not name their iDRACs.
    modules: [ome_profile, ome_template]
  - because: It works on the network of a chassis, but its result does not give the addresses of the switches.
    modules: ['ome_smart_fabric*', ome_network_port_breakout, ome_network_vlan, ome_network_vlan_info]
no-node:
  - because: It logs in or out.
    modules: [idrac_session, ome_session]
  - because: It works on the settings, alerts or jobs of OpenManage Enterprise itself, which do not count as nodes.
    modules: ['ome_alert_policies*', 'ome_application_*', ome_job_info, omevv_vcenter_info]
  - because: It works on accounts or permissions, which do not count as nodes.
    modules: [ome_active_directory, ome_domain_user_groups, ome_user, ome_user_info]
  - because: It works on groups, which only gather nodes.
    modules: [ome_device_group, ome_groups]
  - because: It works on templates, baselines, catalogues or pools of addresses, which do not count as nodes.
    modules:
      ['ome_template_*', 'omevv_baseline_profile*', 'omevv_firmware_repository_profile*', ome_firmware_baseline,
       ome_firmware_baseline_info, ome_firmware_catalog, ome_identity_pool, ome_profile_info]
