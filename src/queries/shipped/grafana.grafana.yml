versions: '>=1.1.1,<7.0.0'
no-node:
  - because: It works on accounts or keys, which are no nodes.
    modules: [cloud_api_key, user]
  - because: It works on dashboards, data sources, plugins or alerts, which are no nodes.
    modules: [alert_contact_point, alert_notification_policy, cloud_plugin, dashboard, datasource, folder]
unnamed:
  - because: It works on a hosted monitoring stack, for which the taxonomy has no type.
    modules: [cloud_stack]
