# With a managed instance, `nsip` is the console that passes the call on.
devices:
  - modules: ['*']
    options: [managed_netscaler_instance_ip, managed_netscaler_instance_name, managed_netscaler_instance_id, nsip]
