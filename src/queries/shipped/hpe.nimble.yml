# The group of arrays at `host` is the node. Its volumes are parts of it, since a removal returns only a message.
versions: '>=1.1.4,<2.0.0'
facts: {infra_type: private_cloud, platform: nimble}
devices:
  - modules: ['hpe_nimble_*']
    options: [host]
    type: block_storage
    reached: .return_status == true
    sample: {changed: false, return_status: true, msg: The volume is there already.}
    blank: {changed: false, return_status: false, msg: Timed out.}
