versions: '>=1.5.4,<3.0.0'
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules: [grafana_organization, grafana_organization_user, grafana_team, grafana_user]
  - because: It works on dashboards, data sources or alerts, which do not count as nodes.
    modules:
      [grafana_contact_point, grafana_dashboard, grafana_datasource, grafana_folder, grafana_notification_channel,
       grafana_silence]
