no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules: [external_usergroup, organization, role, user, usergroup]
  - because: It works on keys, certificates or secrets, which are no nodes.
    modules: [activation_key, content_credential]
  - because: It works on the jobs, content or settings of a server, which are no nodes.
    modules:
      [compute_profile, content_view, content_view_filter, content_view_filter_info, content_view_filter_rule,
       content_view_filter_rule_info, content_view_history_info, content_view_info, content_view_version,
       content_view_version_info, lifecycle_environment, product, repository, repository_info, repository_set,
       repository_set_info, repository_sync, setting, setting_info, subscription_manifest, sync_plan]
