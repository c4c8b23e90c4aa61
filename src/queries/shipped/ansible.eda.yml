# No module here gets a query. They edit the rows of one Event-Driven Ansible controller.
versions: '>=1.4.0,<3.0.0'
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules: [role_team_assignment, role_user_assignment, user]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules: [controller_token, credential, 'credential_*']
  - because: It works on the jobs, content or settings of a server, which do not count as nodes.
    modules:
      [activation, activation_info, decision_environment, decision_environment_info, event_stream, event_stream_info,
       project, project_info, rulebook_activation, rulebook_activation_copy, rulebook_activation_info, rulebook_info]
