versions: '>=1.3.1,<4.0.0'
no-node:
  # As with MySQL and PostgreSQL, a database server is software on a host. `sql_instance` is often just localhost.
  - because: It works on the databases, accounts or settings of a host's SQL Server, which do not count as separate nodes.
    modules:
      [ag_listener, ag_replica, 'agent_job*', availability_group, backup, credential, database, dba_multitool,
       first_responder_kit, hadr, install_script, instance_info, login, login_role, maintenance_solution, memory,
       nonquery, resource_governor, restore, 'rg_*', sa, sp_configure, sp_whoisactive, tcp_port, traceflag, user,
       user_role]
