no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [application_credential, group_assignment, identity_domain, identity_domain_info, identity_group,
       identity_group_info, identity_role, identity_role_info, identity_user, identity_user_info, role_assignment]
  - because: It logs in, or says who is logged in.
    modules: [auth]
  - because: It works on DNS records; only their zone can be a node.
    modules: [recordset]
  - because: It works on keys, certificates or secrets, which are no nodes.
    modules: [keypair, keypair_info]
  - because: It works on a folder, project or limit, which only holds or bounds other things.
    modules: [project, project_info, quota]
  - because: It reads a catalogue of what is on offer.
    modules: [catalog_service_info, compute_flavor_info]
  - because: It defines a size that servers can have.
    modules: [compute_flavor, compute_flavor_access]
