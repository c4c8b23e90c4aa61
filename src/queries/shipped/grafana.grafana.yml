versions: '>=1.1.1,<7.0.0'
no-node:
  - because: It works on accounts or keys, which do not count as nodes.
    modules: [cloud_api_key, user]
  - because: It works on dashboards, data sources, plugins or alerts, which do not count as nodes.
    modules: [alert_contact_point, alert_notification_policy, cloud_plugin, dashboard, datasource, folder]
unnamed:
  - because: It works on a hosted monitoring stack, for which there is no standard device type.
    modules: [cloud_stack]
