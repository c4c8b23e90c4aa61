# ISE decides who may use a network. Its "network devices" and "endpoints" are records of who may ask or join, and no
# module configures those devices. The only real machines are ISE's own servers.
versions: '>=2.5.0,<3.0.0'
unnamed:
  - because: It works on ISE's own servers, for which there is no standard device type.
    modules:
      [deployment_info, 'hotpatch_*', node_info, 'node_deployment*', 'node_primary_*', node_promotion,
       'node_replication_*', 'node_secondary_*', 'node_services_*', 'node_standalone_*', node_sync, 'pan_ha*',
       'patch_*', 'personas_*', session_service_node_info]
  - because: It sends mappings to switches, and its result does not name them.
    modules: ['sg_mapping_*deploy', 'sg_mapping_*deploy_all']
no-node:
  - because: It works on records of the devices and users that may use the network, which do not count as nodes.
    modules:
      ['active_directory*', admin_user_info, 'anc_*', 'endpoint*', 'guest_*', 'id_store_*', 'identity_group*',
       'internal_user*', 'mnt_*', 'network_device*', 'rest_id_store*', 'sponsor*']
  - because: It works on policies, profiles, tags or portals, which do not count as nodes.
    modules:
      ['*portal*', '*_profile', '*_profile_info', 'allowed_protocols*', 'device_administration_*', 'downloadable_acl*',
       'egress_matrix_*', 'filter_policy*', 'network_access_*', 'sg_*', 'sgt*', 'sxp_*', 'tacacs_*', 'trustsec_*']
  - because: It works on ISE's settings, certificates, backups or links to other services, which do not count as nodes.
    modules:
      ['*certificate*', 'aci_*', 'backup_*', 'csr_*', 'external_radius_server*', ise_root_ca_regenerate, 'licensing_*',
       'node_group*', 'proxy_connection_*', 'px_grid_*', 'pxgrid_*', 'radius_server_*', 'repository*',
       resource_version_info, sms_provider_info, 'support_bundle*', system_config_version_info, tasks_info,
       telemetry_info, threat_vulnerabilities_clear, 'transport_gateway_settings*']
