# Switches and APICs are named by serial number. The APIC in `host` is not counted by its address: like a vCenter it is
# only the way in, and any member of its cluster serves.
# A VRF is a tenant's private network, so it counts as a VPC, and a bridge domain's subnets count too. Their `dn` is
# unique on one fabric only.
versions: '>=2.6.0,<4.0.0'
facts: {infra_type: private_cloud, platform: aci}
installation: {called: APIC, options: [host, hostname]}
defs:
  # A child has only its own part of the `dn`. An unverified `current` is what the task sent, also in check mode.
  stored: |-
    def stored:
      def below($parent): objects | to_entries[] | .key as $class | .value | objects
        | (.attributes | objects | .dn // "\($parent)/\(.rn | strings)" | strings) as $dn
        | .attributes + {class: $class, dn: $dn}, (.children[]? | below($dn));
      select(.current_verified != false) | (.current // .imdata)[]? | below("");
  hardware: >-
    def hardware: select(.class | IN("fabricNodeIdentP", "fabricNode", "topSystem")) | {id: .serial, name}
    + if .role == "controller" then {type: "bare_metal", bucket: "compute"}
    else {type: "switch", bucket: "networking"} end;
  # Every fabric comes with VRFs of its own.
  vrf_of: >-
    def vrf_of: .dn | select(test("^uni/tn-(infra/|mgmt/|common/ctx-(default|copy)(/|$))") | not)
    | capture("^(?<id>uni/tn-[^/]+/ctx-(?<name>[^/]+))");
  bd_subnet: >-
    def bd_subnet: select(.class == "fvSubnet" and (.dn | test("^uni/tn-(?!infra/)[^/]+/BD-"))) | {id: .dn, name: .ip};
kinds:
  node: {name: '"cisco:serial:\(.id)"', identity: '{cisco_serial: .id}'}
  vrf: {type: vpc, name: '"aci:\(.id)"', identity: '{aci_dn: .id}', local: true}
  subnet: {type: subnet, name: '"aci:\(.id)"', identity: '{aci_dn: .id}', local: true}
queries:
  - modules: [aci_fabric_node]
    find: {node: stored | hardware}
    sample:
      current: &nodes
        - fabricNodeIdentP: {attributes: {dn: uni/controller/nodeidentpol/nodep-FDO2101A, serial: FDO2101A}}
    blank: {changed: true, current: *nodes, current_verified: false}
  - modules: [aci_system]
    lists: true
    find: {node: stored | hardware}
    sample: {current: [{topSystem: {attributes: {dn: topology/pod-1/node-1/sys, serial: FCH1902B, role: controller}}}]}
  - modules:
      [aci_vrf, aci_vrf_fallback_route_group, aci_vrf_leak_internal_subnet, aci_vrf_multicast, aci_vzany_to_contract]
    find: {vrf: '[stored | vrf_of] | unique[]'}
    sample: {current: [{fvTenant: {attributes: {dn: uni/tn-shop}, children: [{fvCtx: {attributes: {rn: ctx-main}}}]}}]}
    blank: {current: [{fvCtx: {attributes: {dn: uni/tn-infra/ctx-overlay-1}}}]}
  - modules: [aci_bd_subnet]
    find: {subnet: stored | bd_subnet}
    sample: {current: [{fvSubnet: {attributes: {dn: 'uni/tn-shop/BD-web/subnet-[192.0.2.1/24]', ip: 192.0.2.1/24}}}]}
  - modules: [aci_rest]
    find:
      node: stored | hardware
      vrf: stored | select(.class == "fvCtx") | vrf_of
      subnet: stored | bd_subnet
    sample: {imdata: [{fvCtx: {attributes: {dn: uni/tn-shop/ctx-main}}}]}
    blank: {imdata: [{error: {attributes: {code: '122', text: unknown managed object class}}}]}
unnamed:
  - because: It works on switches or their ports, and its result does not have their serial numbers.
    modules:
      [aci_bgp_rr_node, aci_bulk_static_binding_to_epg, aci_fabric_node_decommission, aci_firmware_group_node,
       aci_interface_blacklist, aci_interface_config, aci_interface_description, aci_maintenance_group_node,
       aci_static_binding_to_epg, aci_static_node_mgmt_address, aci_switch_access_config, aci_switch_fabric_config,
       aci_switch_policy_vpc_protection_group]
  - because: It works on a part of a tenant's network, and its result does not show which VRF that is in.
    modules: [aci_bd, 'aci_bd_*', aci_epg, aci_epg_subnet, 'aci_l2out*', 'aci_l3out*']
  - because: It works on a network in a public cloud, and its result does not have the id that the cloud gives it.
    modules: [aci_cloud_cidr, aci_cloud_ctx_profile, aci_cloud_subnet, aci_cloud_vpn_gateway]
  - because: It describes a firewall or a load balancer to the fabric, and its result does not include that device's id.
    modules: ['aci_l4l7_concrete_*', aci_l4l7_device, aci_l4l7_logical_interface]
no-node:
  - because: It works on accounts, keys or certificates, which do not count as nodes.
    modules: ['aci_aaa_*', aci_key_policy, aci_keychain_policy]
  - because: It works on tenants, groups of endpoints, or the contracts between them, which do not count as nodes.
    modules:
      [aci_ap, aci_cloud_ap, 'aci_cloud_epg*', 'aci_cloud_external_epg*', 'aci_contract*', 'aci_endpoint_tag_*',
       aci_epg_monitoring_policy, 'aci_epg_to_*', 'aci_epg_useg_*', 'aci_esg*', 'aci_filter*',
       'aci_management_network_*', 'aci_node_mgmt_epg*', aci_oob_contract, aci_subject_label, aci_taboo_contract,
       aci_tag, 'aci_tenant*']
  - because: It works on policies, profiles or pools, which do not count as nodes.
    modules:
      ['aci_*_policy', 'aci_*_policy_group', 'aci_access_*', 'aci_action_rule_*', 'aci_aep*', aci_bgp_rr_asn,
       aci_cloud_bgp_asn, 'aci_dhcp_*', 'aci_dns_*', 'aci_domain*', 'aci_encap_pool*', 'aci_fabric_*_profile',
       'aci_fabric_*_switch_assoc', 'aci_fabric_span_*', aci_fabric_node_control, 'aci_fabric_pod*',
       aci_fabric_switch_block, 'aci_interface_policy_*', aci_interface_selector_to_switch_policy_leaf_profile,
       aci_l3out_route_tag_policy, 'aci_l4l7_device_selection_*', 'aci_l4l7_policy_based_*',
       aci_l4l7_redirect_health_group, 'aci_l4l7_service_graph_*', 'aci_match_*', 'aci_netflow_*', aci_node_block,
       aci_ntp_server, aci_pim_route_map_entry, 'aci_qos_*', 'aci_route_control_*', 'aci_snmp_*',
       aci_switch_leaf_selector, aci_switch_policy_leaf_profile, 'aci_syslog_*', 'aci_vlan_pool*', 'aci_vmm_*']
  - because: It works on the APIC's own settings, backups, images or catalogues, which do not count as nodes.
    modules:
      [aci_cloud_aws_provider, aci_cloud_provider, aci_cloud_region, aci_cloud_zone, 'aci_config_*',
       'aci_fabric_management_access*', aci_fabric_scheduler, aci_fabric_wide_settings, aci_file_remote_path,
       aci_firmware_group, aci_firmware_source, aci_maintenance_group, 'aci_system_*']
tasks:
  - modules: [aci_rest]
    gives: varies
    because: It can send any request, and gives a node only if the reply holds a switch, an APIC, a VRF or a subnet.
  - modules: [aci_vrf]
    when: {tenant|tenant_name: [infra, mgmt]}
    gives: no-node
    because: It works on a VRF that the fabric keeps for itself.
    result: {changed: true, current: [{fvCtx: {attributes: {dn: uni/tn-mgmt/ctx-inb}}}]}
  - when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the resource.
    result: {changed: true, current: []}
  - when: {suppress_verification|no_verification|no_verify|suppress_verify|ignore_verify|ignore_verification: true}
    gives: varies
    because: Without verification, the result shows that the resource exists only if the task changes nothing.
