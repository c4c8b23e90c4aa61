no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [ovirt_group, ovirt_group_info, ovirt_permission, ovirt_permission_info, ovirt_role, ovirt_user,
       ovirt_user_info]
  - because: It logs in, or says who is logged in.
    modules: [ovirt_auth]
