versions: '>=1.0.4,<2.0.0'
no-node:
  # As with MySQL and MongoDB, a database server is software on a host.
  - because: It works on the databases or cluster settings of a host's RavenDB, which are no nodes of their own.
    modules: [connection_string, database, healthcheck, index, node]
