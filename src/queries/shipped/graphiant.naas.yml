# The nodes are the edge devices, by the portal's id. Only two modules give that; the others list display names.
versions: '>=26.10.0,<27.0.0'
facts: {infra_type: private_cloud, platform: graphiant}
kinds:
  device: {type: sd_wan, name: '"graphiant:device:\(.id)"', identity: '{graphiant_device: .id}'}
queries:
  - modules: [graphiant_device_lifecycle_info]
    find: {device: '.devices | objects | to_entries[] | {id: (.value.device_id? | numbers | tostring), name: .key}'}
    sample: {msg: Retrieved, devices: {edge-1: {device_id: 30000000101, status: active}}}
  - modules: [graphiant_macsec_info]
    find: {device: '{id: (.device_id | numbers | tostring), name: .device}'}
    sample: {msg: Retrieved, device: edge-1, device_id: 30000000101}
unnamed:
  - because: It configures devices, and its result gives only their display names, which can change.
    modules:
      [graphiant_backbone, graphiant_bgp, graphiant_device_config, graphiant_device_lifecycle, graphiant_device_system,
       graphiant_dhcp_relay, graphiant_edge_services, graphiant_interfaces, graphiant_lag_interfaces, graphiant_macsec,
       graphiant_nat_policy, graphiant_ntp, graphiant_ospfv2, graphiant_prefix_port_list, graphiant_security_policy,
       graphiant_site_to_site_vpn, graphiant_static_routes, graphiant_traffic_policy, graphiant_vrrp]
  - because: It works on a service that runs on edge devices or gateways, and its result does not list those by id.
    modules: ['graphiant_data_exchange*', graphiant_gateway_services, 'graphiant_public_vif*']
no-node:
  - because: It works on policies, shared objects or sites, which do not count as nodes.
    modules: [graphiant_data_assurance, graphiant_global_config, 'graphiant_local_extranet*', graphiant_sites]
