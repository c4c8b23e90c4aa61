# The system behind the gateway at `hostname` is the node. Its volumes are parts of it: their ids are unique only
# within one system, which the results do not name.
versions: '>=1.6.0,<4.0.0'
facts: {infra_type: private_cloud, platform: powerflex}
devices:
  - {modules: ['*'], options: [gateway_host, hostname], port: port, type: block_storage}
