# The collection's own query counts a computer account as a virtual machine, and nothing else. It does not compile,
# so this one does what it means to. The name is the GUID, since a move or a rename changes the distinguished name.
versions: '>=1.2.0,<2.0.0'
facts: {infra_type: private_cloud, platform: microsoft_ad}
kinds:
  computer: {type: virtual_machine, identity: '{object_guid: .id}'}
queries:
  # In check mode, an account that is yet to be made has a GUID of zeros.
  - modules: [computer]
    find: {computer: '{id: (.object_guid | strings | select(test("[^0-]"))), name: .distinguished_name}'}
    sample:
      {changed: true, object_guid: 3f2b8c1e-7d4a-4e96-b5c0-9a1d2e3f4b10, distinguished_name: 'CN=web,DC=example,DC=org'}
    blank:
      {changed: true, object_guid: 00000000-0000-0000-0000-000000000000, distinguished_name: 'CN=new,DC=example,DC=org'}
no-node:
  - because: It works on a directory's accounts or other entries, which do not count as nodes.
    modules: [group, object, object_info, ou, service_account, site, site_link, site_subnet, user]
  - because: It works on a domain's policies, trusts, keys or templates, which do not count as nodes.
    modules: [cs_template, domain_trust, fs_trust, gpo, kds_root_key, offline_join, pso]
  - because: It works on the inventory host's own place in a domain, and AWX counts that host already.
    modules: [debug_ldap_client, domain, domain_child, domain_controller, membership]
