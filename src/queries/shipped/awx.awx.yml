no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules: [organization, role, team, user]
  - because: It logs in, or says who is logged in.
    modules: [token]
  - because: It works on keys, certificates or secrets, which are no nodes.
    modules: [credential, credential_input_source, credential_type]
  - because: It works on the jobs, content or settings of a server, which are no nodes.
    modules:
      [ad_hoc_command, ad_hoc_command_cancel, ad_hoc_command_wait, execution_environment, inventory_source,
       inventory_source_update, job_cancel, job_launch, job_list, job_template, job_wait, label, license,
       notification_template, project, project_update, schedule, settings, subscriptions, workflow_approval,
       workflow_job_template, workflow_job_template_node, workflow_launch, workflow_node_wait]
