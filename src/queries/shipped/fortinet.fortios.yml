# Every module edits the FortiGate that Ansible connects to. Only those are listed whose names suggest other devices.
versions: '>=2.3.0,<3.0.0'
unnamed:
  - because: >-
      It edits a FortiGate's entry for another device. Its result has only the entry's key, which may be any name, and
      does not show that the device exists.
    modules:
      [fortios_extender_controller_extender, fortios_extension_controller_extender,
       fortios_extension_controller_fortigate, fortios_switch_controller_managed_switch, fortios_system_device_upgrade,
       fortios_wireless_controller_wtp]
no-node:
  - because: It edits settings of the inventory host over Ansible's own connection, and AWX counts that host already.
    modules:
      ['fortios_*_domain_controller', 'fortios_extender_controller_*', 'fortios_extension_controller_*',
       fortios_firewall_access_proxy_virtual_host, fortios_firewall_ssh_host_key, 'fortios_log_null_device_*',
       'fortios_switch_controller_*', fortios_system_device_upgrade_exemptions,
       fortios_system_replacemsg_device_detection_portal, 'fortios_telemetry_controller_*', 'fortios_user_device*',
       fortios_vpn_ssl_web_host_check_software, 'fortios_wireless_controller_*']
