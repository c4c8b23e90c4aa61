# Ansible connects to the FortiManager. The nodes are the FortiGates that it manages, by serial number. Nearly all
# modules edit its database of policies and templates, which reaches a device only when a package is installed.
versions: '>=2.2.0,<3.0.0'
facts: {infra_type: private_cloud, platform: fortinet}
defs:
  replied: 'def replied: select(.rc == 0) | .meta | objects;'
  # FortiOS is 0 where the reply has numbers in place of words.
  fortigate: 'def fortigate: objects | select(.os_type | IN(null, 0, "fos")) | {id: .sn, name};'
kinds:
  device: {type: firewall, name: '"fortinet:serial:\(.id)"', identity: '{fortinet_serial: .id}'}
queries:
  - modules: [fmgr_dvm_cmd_add_device, fmgr_dvm_cmd_discover_device]
    find: {device: replied | .response_data | objects | .device | fortigate}
    sample: {rc: 0, meta: {response_data: {device: {name: branch1, sn: FGT60FTK20001234, os_type: 0}}}}
    blank: {rc: -20042, meta: {response_data: {device: {name: branch1, sn: FGT60FTK20001234}}}}
  - modules: [fmgr_fact]
    lists: true
    find:
      device: >-
        replied | select(.request_url | strings | test("^/?dvmdb(/adom/[^/]+)?/device(/[^/]*)?$"))
        | [.response_data] | flatten[] | fortigate
    sample: {rc: 0, meta: {request_url: /dvmdb/adom/root/device, response_data: [{sn: FGT60FTK20001234}]}}
    blank: {rc: 0, meta: {request_url: /cli/global/system/ha/peer, response_data: [{sn: FMG-VM0000000001}]}}
unnamed:
  - because: It works on managed devices, and its result does not have their serial numbers.
    modules:
      ['fmgr_dvm_cmd_*', 'fmgr_dvmdb_device*', fmgr_dvmdb_script_execute, fmgr_exec_fgfm_reclaimdevtunnel,
       fmgr_securityconsole_import_dev_objs, 'fmgr_securityconsole_install_*', fmgr_securityconsole_package_commit,
       fmgr_securityconsole_reinstall_package, fmgr_securityconsole_sign_certificate_template, fmgr_sys_proxy_json,
       'fmgr_um_image_upgrade*', 'fmgr_vpn_ssl_settings*']
  - because: It deploys FortiGates in a cloud, and its result does not name them.
    modules: [fmgr_sys_cloud_orchest]
  - because: It can send any request to FortiManager, so no query can tell what its result holds.
    modules: [fmgr_generic]
no-node:
  - because: It works on policies, or on the objects and profiles that they use, which do not count as nodes.
    modules:
      ['fmgr_*filter_*', 'fmgr_*profile', 'fmgr_antivirus_*', 'fmgr_application_*', 'fmgr_authentication_*',
       'fmgr_casb_*', 'fmgr_cifs_*', fmgr_clone, 'fmgr_credentialstore_*', 'fmgr_dlp_*', 'fmgr_dynamic_*',
       'fmgr_endpointcontrol_*', 'fmgr_firewall_*', 'fmgr_gtp_*', 'fmgr_icap_*', 'fmgr_ips_*', 'fmgr_isolator_*',
       'fmgr_log_*', fmgr_move, 'fmgr_pkg_*', 'fmgr_pm_*', fmgr_rename, 'fmgr_router_*', 'fmgr_user_*',
       'fmgr_virtualpatch_*', 'fmgr_voip_*', 'fmgr_vpn_*', 'fmgr_vpnmgr_*', 'fmgr_vpnsslweb_*', 'fmgr_waf_*',
       'fmgr_wanopt_*', 'fmgr_webproxy_*', 'fmgr_ztna_*']
  - because: It works on templates for devices, switches or access points, which do not count as nodes.
    modules:
      ['fmgr_apcfgprofile_*', 'fmgr_bonjourprofile_*', fmgr_certificate_template, 'fmgr_cloud_orchest*',
       'fmgr_devprof_*', 'fmgr_extendercontroller_*', 'fmgr_extensioncontroller_*', 'fmgr_fmg_*', 'fmgr_fsp_*',
       'fmgr_hotspot20_*', 'fmgr_mpskprofile_*', fmgr_region, 'fmgr_switchcontroller_*', 'fmgr_telemetrycontroller_*',
       fmgr_template, fmgr_templategroup, 'fmgr_vap*', 'fmgr_wanprof_*', 'fmgr_wireless_*', 'fmgr_wtpprofile_*']
  - because: It works on FortiManager's domains, groups, scripts, locks or previews, which do not count as nodes.
    modules:
      [fmgr_adom_options, 'fmgr_dvmdb_adom*', fmgr_dvmdb_folder, 'fmgr_dvmdb_group*', 'fmgr_dvmdb_metafields_*',
       fmgr_dvmdb_revision, 'fmgr_dvmdb_script*', fmgr_dvmdb_upgrade, 'fmgr_dvmdb_workflow_*',
       'fmgr_dvmdb_workspace_*', fmgr_export_playbooks, 'fmgr_metafields_*', fmgr_securityconsole_abort,
       fmgr_securityconsole_assign_package, fmgr_securityconsole_cliprof_check, fmgr_securityconsole_install_preview,
       'fmgr_securityconsole_package_*', fmgr_securityconsole_pblock_clone, fmgr_securityconsole_preview_result,
       'fmgr_securityconsole_template_*']
  - because: It works on FortiManager itself over Ansible's own connection, and AWX counts that host already.
    modules: [fmgr_deployment_get_controller_status, 'fmgr_fmupdate_*', 'fmgr_sys_*', 'fmgr_system_*', fmgr_ums_setting]
tasks:
  - modules: [fmgr_fact]
    when: {facts.selector: dvmdb_device}
    gives: node
  - modules: [fmgr_fact]
    when: {facts.selector: ['dvmdb_device_*', 'vpn_ssl_settings*']}
    gives: unnamed
    because: It reads a part of a managed device, and its result does not have the device's serial number.
  - modules: [fmgr_fact]
    when: {facts.selector: '*'}
    gives: no-node
    because: It reads policies, templates or settings, which do not count as nodes.
  - modules: [fmgr_dvm_cmd_add_device]
    gives: varies
    because: The result has the serial number only if FortiManager knows it by the time that it replies.
