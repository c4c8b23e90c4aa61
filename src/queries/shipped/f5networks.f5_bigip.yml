# Every module runs over Ansible's own connection. Saying so here also serves projects that lack the collection.
versions: '>=3.0.0,<4.0.0'
unnamed:
  - because: It works on BIG-IPs through BIG-IQ, and its result does not identify them in the way that other tasks do.
    modules:
      [bigiq_as3_deploy, bigiq_device_discovery, bigiq_device_info, bigiq_regkey_license_assignment,
       bigiq_utility_license_assignment]
no-node:
  - because: It works on the inventory host over Ansible's own connection, and AWX counts that host already.
    modules: ['bigip_*', bigiq_do_deploy]
  - because: It works on the licences that BIG-IQ keeps, which do not count as nodes.
    modules: [bigiq_regkey_license, bigiq_regkey_pool, bigiq_utility_license]
