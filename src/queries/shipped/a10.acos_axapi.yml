# No result names the appliance, so the node is its address. The option has the name of the variable `ansible_host`.
# The port can only be 80 or 443.
versions: '>=6.0.0,<7.0.0'
facts: {infra_type: private_cloud, platform: a10}
devices:
  - {modules: ['a10_*'], options: [ansible_host], type: load_balancer, reached: has("msg") | not}
