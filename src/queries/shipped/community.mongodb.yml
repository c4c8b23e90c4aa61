# The other modules work on a host's own MongoDB. An Atlas cluster is named by its project's id and its own name,
# since the module returns no id.
versions: '>=1.6.0,<2.0.0'
facts: {infra_type: public_cloud, platform: mongodb_atlas}
kinds:
  cluster: {type: database_nosql, name: '"atlas:\(.id)"'}
queries:
  - modules: [mongodb_atlas_cluster]
    find:
      cluster: |
        select(.diff | objects | .before | values != "state: absent\n") | .invocation.module_args | objects
        | {id: "\(.group_id | strings)/\(.name | strings)", name}
    sample:
      changed: false
      diff: {before: "state: present\n", after: ''}
      invocation: &asked {module_args: {group_id: 5f1e2d3c4b5a69788796a5b4, name: orders}}
    blank: {changed: true, diff: {before: "state: absent\n", after: "state: created\n"}, invocation: *asked}
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [mongodb_atlas_federation_role_mapping, mongodb_atlas_ldap_user, mongodb_atlas_oidc_user,
       mongodb_atlas_org_invite, mongodb_atlas_user, mongodb_atlas_whitelist]
tasks:
  - when: {state: [null, present]}
    gives: varies
    because: A cluster is counted only if it existed before the task, since the result of creating one looks the same in check mode.
