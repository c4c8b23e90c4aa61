# With an instance, `nsip` is the management server that passes the call on.
devices:
  - {modules: ['netscaler_*'], options: [instance_ip, instance_name, instance_id, nsip]}
  - {modules: ['a10_*'], options: [host]}
