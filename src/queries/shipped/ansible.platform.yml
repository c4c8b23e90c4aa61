# No module here gets a query. They edit the rows of one platform gateway.
versions: '>=2.5.0,<3.0.0'
no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [application, authenticator, authenticator_map, authenticator_user, organization, role_definition,
       role_team_assignment, role_user_assignment, team, user]
  - because: It works on keys, certificates or secrets, which are no nodes.
    modules: [ca_certificate, service_key, token]
  - because: It works on what the gateway knows of the platform's own services, and leaves their servers as they are.
    modules: [http_port, route, service, service_cluster, service_node, service_type, ui_plugin_route]
  - because: It works on the gateway's settings, which are no nodes.
    modules: [settings]
