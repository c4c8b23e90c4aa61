# No module here gets a query. They edit the rows of one controller, and return only a row's number, which repeats
# between kinds and controllers. Each `tower_` name is the older name of the module without it.
unnamed:
  - because: It works on a machine of the controller, but its result has only a database id, and does not say which controller that id belongs to.
    modules: [instance]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [application, organization, role, role_definition, role_team_assignment, role_user_assignment, team, user,
       tower_application, tower_organization, tower_role, tower_team, tower_user]
  - because: It only logs in, or reports who is logged in.
    modules: [token, tower_token]
  - because: It says which version of the collection is installed.
    modules: [controller_meta, tower_meta]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules:
      [credential, credential_input_source, credential_type,
       tower_credential, tower_credential_input_source, tower_credential_type]
  - because: It only edits an inventory and connects to no machine; AWX counts a host when a job runs against it.
    modules: [bulk_host_create, bulk_host_delete, group, host, inventory, tower_group, tower_host, tower_inventory]
  - because: It works on a group that only guides where jobs run.
    modules: [instance_group, tower_instance_group]
  - because: It works on the jobs, content or settings of a server, which do not count as nodes.
    modules:
      [ad_hoc_command, ad_hoc_command_cancel, ad_hoc_command_wait, bulk_job_launch, execution_environment, export,
       import, inventory_source, inventory_source_update, job_cancel, job_launch, job_list, job_template, job_wait,
       label, license, notification_template, project, project_update, schedule, settings, subscriptions,
       workflow_approval, workflow_job_template, workflow_job_template_node, workflow_launch, workflow_node_wait,
       tower_ad_hoc_command, tower_ad_hoc_command_cancel, tower_ad_hoc_command_wait, tower_execution_environment,
       tower_export, tower_import, tower_inventory_source, tower_inventory_source_update, tower_job_cancel,
       tower_job_launch, tower_job_list, tower_job_template, tower_job_wait, tower_label, tower_license,
       tower_notification, tower_notification_template, tower_project, tower_project_update, tower_schedule,
       tower_settings, tower_workflow_approval, tower_workflow_job_template, tower_workflow_job_template_node,
       tower_workflow_launch, tower_workflow_node_wait]
