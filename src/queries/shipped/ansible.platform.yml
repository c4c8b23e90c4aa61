# No module here gets a query. They edit the rows of one platform gateway.
versions: '>=2.5.0,<3.0.0'
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [application, authenticator, authenticator_map, authenticator_user, organization, role_definition,
       role_team_assignment, role_user_assignment, team, user]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules: [ca_certificate, service_key, token]
  - because: It works on the gateway's records of the platform's own services, and does not change their servers.
    modules: [http_port, route, service, service_cluster, service_node, service_type, ui_plugin_route]
  - because: It works on the gateway's settings, which do not count as nodes.
    modules: [settings]
