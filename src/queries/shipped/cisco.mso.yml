# The orchestrator holds templates, which become real on the fabrics where they are deployed. No result has a serial
# number, or the `dn` by which cisco.aci names a VRF or a subnet.
versions: '>=2.4.0,<4.0.0'
unnamed:
  - because: It works on a network in a template, and its result does not name what that becomes on any fabric.
    modules:
      [mso_schema_site_anp_epg, mso_schema_site_anp_epg_subnet, 'mso_schema_site_bd*', mso_schema_site_l3out,
       'mso_schema_site_vrf*', mso_schema_template_anp_epg, mso_schema_template_anp_epg_subnet, mso_schema_template_bd,
       mso_schema_template_bd_subnet, mso_schema_template_l3out, mso_schema_template_vrf, mso_schema_template_vrf_rp,
       'ndo_l3out_*']
  - because: It works on a fabric, its devices or their ports, and its result does not have their serial numbers.
    modules:
      ['mso_schema_site_anp_epg_*static*', mso_schema_template_deploy, mso_site, ndo_fex_device, ndo_node_profile,
       ndo_physical_interface, ndo_port_channel_interface, ndo_schema_template_deploy, ndo_service_device_cluster,
       ndo_template_deploy, ndo_virtual_port_channel_interface]
  - because: It can send any request to the orchestrator, so no query can tell what its result holds.
    modules: [mso_rest]
no-node:
  - because: It works on the orchestrator's own accounts, settings or backups, which do not count as nodes.
    modules: ['mso_backup*', mso_label, mso_remote_location, mso_role, mso_service_node_type, mso_user, mso_version]
  - because: It works on tenants, schemas or templates, which only group other things.
    modules:
      [mso_schema, mso_schema_clone, mso_schema_site, mso_schema_site_anp, mso_schema_template,
       mso_schema_template_anp, mso_schema_template_clone, mso_schema_template_deploy_status,
       mso_schema_template_migrate, mso_schema_validate, mso_tenant, mso_tenant_site, ndo_template]
  - because: It works on policies, contracts or what they apply to, which do not count as nodes.
    modules:
      ['mso_*_policy', 'mso_dhcp_*', 'mso_schema_*_contract*', 'mso_schema_*_external_epg*', 'mso_schema_*_selector',
       'mso_schema_*_service_graph*', 'mso_schema_*_useg_attribute', mso_schema_site_anp_epg_domain,
       mso_schema_template_anp_epg_annotation, mso_schema_template_externalepg, mso_schema_template_filter_entry,
       'ndo_*_policy', 'ndo_fabric_span_*', ndo_interface_setting, ndo_ipsla_track_list, ndo_l3_domain,
       ndo_l3out_annotation, 'ndo_l3out_*_policy', 'ndo_match_rule_*', ndo_node_setting, ndo_physical_domain,
       ndo_pod_profile, ndo_pod_settings, ndo_ptp_policy_profiles, 'ndo_route_map_*',
       ndo_schema_template_contract_service_chain, 'ndo_tenant_netflow_*', ndo_tenant_span_session, ndo_vlan_pool]
