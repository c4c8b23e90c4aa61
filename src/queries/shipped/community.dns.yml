# A zone is named by its provider's id. At Infomaniak that is the zone's own name.
versions: '>=2.5.5,<5.0.0'
facts: {infra_type: public_cloud}
defs:
  zone: 'def zone: {id: (.zone_id | numbers, strings | tostring), name: .zone_name};'
kinds:
  # hetzner.hcloud counts the same zones, and one name with two identities would lose the job.
  hetzner_zone: {type: dns_service, name: '"hetzner:zone:\(.id)"', identity: '{hetzner_zone: .id}'}
  hosttech_zone: {type: dns_service, name: '"hosttech:zone:\(.id)"', identity: '{hosttech_zone: .id}'}
  infomaniak_zone: {type: dns_service, name: '"infomaniak:zone:\(.id)"', identity: '{infomaniak_zone: .id}'}
queries:
  - modules: [hetzner_dns_zone_info]
    lists: false
    find: {hetzner_zone: zone}
    sample: {changed: false, zone_id: '42', zone_name: example.org}
  - modules: [hosttech_dns_zone_info]
    lists: false
    find: {hosttech_zone: zone}
    sample: {changed: false, zone_id: 42, zone_name: example.org}
  - modules: [infomaniak_dns_zone_info]
    lists: false
    find: {infomaniak_zone: zone}
    sample: {changed: false, zone_id: example.org, zone_name: example.org}
no-node:
  - because: It works on DNS records, which do not count as nodes.
    modules: ['adguardhome_rewrite*', 'hetzner_dns_record*', 'hosttech_dns_record*', 'infomaniak_dns_record*']
  - because: It only looks up names in the DNS.
    modules: [nameserver_info, nameserver_record_info, wait_for_txt]
