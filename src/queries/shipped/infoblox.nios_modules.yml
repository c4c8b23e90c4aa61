# A zone is named by its view and its name, which only the task's arguments always hold. Networks and ranges are records
# of addresses that are in use elsewhere.
versions: '>=1.5.0,<2.0.0'
facts: {infra_type: private_cloud, platform: infoblox}
installation: {called: Infoblox grid, options: [provider.host]}
kinds:
  zone: {type: dns_service, name: '"infoblox:zone:\(.id)"[-255:]', identity: '{infoblox_zone: .id}', local: true}
queries:
  - modules: [nios_zone]
    # A zone existed if it was left alone or removed. Check mode also says that it made one, but gives no `object`.
    find:
      zone: |-
        select(has("msg") | not) | {changed, object} + (.invocation.module_args | objects)
        | select(if .state == "absent" then .changed else .changed == false or .object end)
        | (.fqdn | strings | ascii_downcase | rtrimstr(".")) as $name
        | {id: "\(.view // "default")/\($name)", name: $name}
    sample: {changed: false, invocation: &zone {module_args: {fqdn: example.org, view: default, state: present}}}
    blank: {changed: true, invocation: *zone}
unnamed:
  - because: It works on the grid's appliances, and its result does not show which of them exist.
    modules: [nios_member, nios_restartservices]
no-node:
  - because: It works on DNS records or how they are answered, which do not count as nodes.
    modules: ['nios_*_record', nios_dns_view, 'nios_dtc_*', 'nios_nsgroup*']
  - because: It records addresses, networks or VLANs that are in use elsewhere, and such records do not count as nodes.
    modules: [nios_fixed_address, nios_network, nios_network_view, nios_range, nios_vlan]
  - because: It works on accounts or attributes, which do not count as nodes.
    modules: [nios_adminuser, nios_extensible_attribute]
tasks:
  - versions: '>=1.5.0,<1.10.0'
    when: {state: [null, present]}
    gives: varies
    because: >-
      Before version 1.10 of the collection, a real change looks the same as one in check mode, so a zone is counted
      only if the task leaves it unchanged.
