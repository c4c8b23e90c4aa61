versions: '>=1.0.4,<2.0.0'
no-node:
  # As with MySQL and MongoDB, a database server is software on a host.
  - because: It works on the databases or cluster settings of a host's RavenDB, which do not count as separate nodes.
    modules: [connection_string, database, healthcheck, index, node]
