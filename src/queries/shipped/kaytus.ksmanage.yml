# The server whose BMC is at `host` is the node.
versions: '>=4.0.0,<5.0.0'
facts: {infra_type: private_cloud, platform: kaytus}
devices:
  # A task succeeds also when the BMC does not answer. Only `State` tells.
  - modules: ['*']
    options: [host, provider.host]
    type: bare_metal
    reached: .State == "Success"
    sample: {changed: false, State: Success, Message: []}
    blank: {changed: false, State: Failure, Message: [cannot get BMC version]}
no-node:
  - because: It lists the models that the SDK supports, and connects to no server.
    modules: [support_info]
