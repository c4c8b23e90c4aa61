# The policy API's gateways and segments have ids that the user picks, so they are unique on one manager only. The older
# API's routers and switches, and edge nodes, have UUIDs. Hypervisors are left to the vSphere modules, which have other
# ids for them. Check mode gives the id 12345 to what it would make.
versions: '>=1.0.0,<2.0.0'
facts: {infra_type: private_cloud, platform: nsx}
installation: {called: NSX Manager, options: [hostname]}
defs:
  realized: >-
    def realized($type): .successfully_updated_resources[]? | objects
    | select(.resource_type == $type and .id != "12345") | {id};
  own_id: 'def own_id: {id: (.id // .object_name | strings | select(. != "12345"))};'
  # The older API also lists what the policy API made, under other ids. A loop's summary has `results` too.
  listed: >-
    def listed: .results[]? | objects
    | select(has("ansible_loop_var") or any(.tags[]?; .scope? == "policyPath") | not)
    | {id, name: .display_name, is: .node_deployment_info.resource_type?};
kinds:
  tier0: {type: router, name: '"nsx:tier-0:\(.id)"[:255]', identity: '{nsx_tier0: .id}', local: true}
  tier1: {type: router, name: '"nsx:tier-1:\(.id)"[:255]', identity: '{nsx_tier1: .id}', local: true}
  segment: {type: subnet, name: '"nsx:segment:\(.id)"[:255]', identity: '{nsx_segment: .id}', local: true}
  logical_router: {type: router}
  logical_switch: {type: subnet}
  edge: {type: gateway}
queries:
  - modules: [nsxt_policy_tier0]
    find: {tier0: realized("NSXTTier0")}
    sample: {successfully_updated_resources: [{changed: true, id: north, resource_type: NSXTTier0}]}
    blank: {successfully_updated_resources: [{changed: true, id: '12345', resource_type: NSXTTier0}]}
  - modules: [nsxt_policy_tier1]
    find: {tier1: realized("NSXTTier1")}
    sample: {successfully_updated_resources: [{changed: false, id: shop, resource_type: NSXTTier1}]}
  - modules: [nsxt_policy_segment]
    find: {segment: realized("NSXTSegment")}
    sample: {successfully_updated_resources: [{changed: true, id: web, resource_type: NSXTSegment}]}
    blank: {successfully_updated_resources: [{changed: true, id: port1, resource_type: NSXTSegmentPort}]}
  - modules: [nsxt_logical_routers]
    find: {logical_router: own_id}
    sample: {changed: true, object_name: &id 6f3a9d12-84c7-4e05-b1a6-3d7c2e9f0b51}
    blank: {changed: true, id: '12345'}
  - {modules: [nsxt_logical_switches], find: {logical_switch: own_id}, sample: {changed: false, id: *id}}
  - {modules: [nsxt_logical_routers_facts], find: {logical_router: listed}, sample: {results: [{id: *id}]}}
  - modules: [nsxt_logical_switches_facts]
    find: {logical_switch: listed}
    sample: {results: [{id: *id, display_name: web}]}
    blank: {results: [{id: *id, tags: [{scope: policyPath, tag: /infra/segments/web}]}]}
  - modules: [nsxt_transport_nodes]
    find: {edge: 'select(.invocation.module_args.node_deployment_info.resource_type? == "EdgeNode") | own_id'}
    sample: {changed: true, id: *id, invocation: {module_args: {node_deployment_info: {resource_type: EdgeNode}}}}
  - modules: [nsxt_transport_nodes_facts]
    find: {edge: 'listed | select(.is == "EdgeNode")'}
    sample: {results: [{id: *id, node_deployment_info: {resource_type: EdgeNode}}]}
    blank: {results: [{id: *id, node_deployment_info: {resource_type: HostNode}}]}
unnamed:
  - because: It works on virtual machines or hypervisors, and its result does not have the ids that vSphere gives them.
    modules:
      [nsxt_deploy_ova, 'nsxt_manager_auto_deployment*', 'nsxt_transport_node_collections*', nsxt_upgrade_run,
       nsxt_vm_tags]
  - because: >-
      It works on a part of a router or a switch, and its result does not give the same id for the router or switch as that resource's own module does.
    modules: ['nsxt_logical_ports*', 'nsxt_logical_router_*', nsxt_route_advertise]
  - because: It can send any request to the manager, so no query can tell what its result holds.
    modules: [nsxt_rest]
no-node:
  - because: It works on policies, profiles, pools or groups, which do not count as nodes.
    modules:
      ['nsxt_*_profile', 'nsxt_*_profiles', 'nsxt_*_profiles_facts', 'nsxt_edge_clusters*', 'nsxt_ip_blocks*',
       'nsxt_ip_pools*', 'nsxt_policy_*_policy', nsxt_policy_group, 'nsxt_policy_ip_*', 'nsxt_transport_zones*']
  - because: It works on the manager's own accounts, settings, links or upgrade plans, which do not count as nodes.
    modules:
      ['nsxt_certificates*', 'nsxt_fabric_compute_managers*', 'nsxt_global_manager_*', 'nsxt_licenses*',
       'nsxt_local_manager*', nsxt_manager_status, 'nsxt_principal_identities*', 'nsxt_repo_sync*', 'nsxt_upgrade_*',
       nsxt_vidm, 'nsxt_virtual_ip*']
tasks:
  - modules: [nsxt_policy_segment, nsxt_policy_tier0, nsxt_policy_tier1]
    when: {state: absent}
    gives: unnamed
    because: >-
      The result of a removal does not say which of its ids belongs to the resource and which to its parts.
    result: {changed: true, successfully_updated_resources: [{changed: true, id: web}]}
  - modules: [nsxt_transport_nodes]
    when: {node_deployment_info.resource_type: EdgeNode}
    gives: node
  - modules: [nsxt_transport_nodes]
    gives: unnamed
    because: The task does not say that it works on an edge node. If it works on a hypervisor, that would be counted twice, once by this id and once by its id in vSphere.
    result: {changed: true, id: *id}
