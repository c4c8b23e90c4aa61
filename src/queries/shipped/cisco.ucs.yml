# The nodes are the servers and fabric interconnects, by serial number. UCS Manager, in `hostname`, is only the way in.
# Most results hold nothing but `changed`.
versions: '>=1.8.0,<2.0.0'
facts: {infra_type: private_cloud, platform: ucs}
defs:
  found_at: >-
    def found_at($place): [.objects[]?] | flatten[] | objects | select(.dn | strings | test("^sys/(\($place))$"))
    | {id: .serial, name: .dn};
kinds:
  server: {type: bare_metal, name: '"cisco:serial:\(.id)"', identity: '{cisco_serial: .id}'}
  interconnect: {type: switch, name: '"cisco:serial:\(.id)"', identity: '{cisco_serial: .id}'}
queries:
  - modules: [ucs_query]
    lists: true
    find:
      server: found_at("chassis-[0-9]+/blade-[0-9]+|rack-unit-[0-9]+")
      interconnect: found_at("switch-[AB]")
    sample: {objects: {computeBlade: [{dn: sys/chassis-1/blade-2, serial: FLM2204C}]}}
    blank: {objects: {equipmentPsu: [{dn: sys/chassis-1/psu-1, serial: DTM1907D}], sys/rack-unit-9: {}}}
unnamed:
  - because: It works on a server's service profile, and its result does not name the server.
    modules: [ucs_service_profile_association, ucs_service_profile_from_template, ucs_sp_vnic_order]
  - because: It changes what the fabric interconnects carry, and its result does not name them.
    modules: [ucs_system_qos, ucs_vlan_to_group, ucs_vlans, ucs_vsans]
  - because: It can change any object in UCS Manager, and its result does not name the object.
    modules: [ucs_managed_objects]
no-node:
  - because: It works on policies, templates or pools, which do not count as nodes.
    modules:
      ['ucs_*_connectivity', 'ucs_*_policy', 'ucs_*_pool', 'ucs_*_template', ucs_server_maintenance,
       ucs_storage_profile]
  - because: It works on UCS Manager's own settings, or looks up a VLAN's number.
    modules: [ucs_dns_server, ucs_ntp_server, ucs_org, ucs_timezone, ucs_vlan_find]
tasks:
  - gives: varies
    because: It can read any object, and gives a node only for a server or a fabric interconnect.
