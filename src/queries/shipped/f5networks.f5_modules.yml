# Pools, virtual servers and profiles are parts of one BIG-IP, and no result names that, so the node is the address in
# `provider`. Every module asks the device before it succeeds, also in check mode, and only a failure has `msg`.
# A BIG-IQ only manages other devices, so it is no node itself.
versions: '>=1.25.0,<2.0.0'
facts: {infra_type: private_cloud, platform: f5}
devices:
  - modules: ['bigip_*']
    options: [provider.server]
    port: provider.server_port
    type: load_balancer
    reached: has("msg") | not
    sample: {changed: false}
    blank: {changed: true, msg: Authentication failed.}
  - modules: [bigiq_device_discovery]
    options: [device_address]
    port: device_port
    type: load_balancer
    reached: (has("msg") | not) and (.changed or .invocation.module_args.state? != "absent")
ran:
  - versions: '>=1.25.0,<2.0.0'
    against: a stand-in for iControl REST
    modules:
      [bigip_command, bigip_config, bigip_device_info, bigip_monitor_http, bigip_node, bigip_pool, bigip_pool_member,
       bigip_virtual_server]
unnamed:
  - because: It deploys an application through BIG-IQ, and its result does not name the BIG-IP that runs it.
    modules: ['bigiq_application_*']
  - because: It licenses a BIG-IP that it may know by a name, an address or an id, so one device could count twice.
    modules: [bigiq_regkey_license_assignment, bigiq_utility_license_assignment]
  - because: >-
      It lists BIG-IPs by the addresses that BIG-IQ has for them. Other tasks may use other addresses, so one device
      could count twice.
    modules: [bigiq_device_info]
no-node:
  - because: It works on the licences that BIG-IQ keeps, which do not count as nodes.
    modules: [bigiq_regkey_license, bigiq_regkey_pool, bigiq_utility_license]
tasks:
  - modules: ['bigip_*']
    when: {provider: null}
    gives: varies
    because: >-
      Without a provider option the address comes from F5_SERVER. Only older releases of the collection put that in the
      result, and only over a local connection.
  - modules: [bigiq_device_discovery]
    when: {state: absent}
    gives: varies
    because: The BIG-IP is counted only if it was registered in BIG-IQ.
