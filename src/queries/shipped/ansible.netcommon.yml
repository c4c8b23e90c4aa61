# The other modules are known from their code to work on the inventory host.
versions: '>=4.1.0,<9.0.0'
devices:
  - {modules: [telnet], options: [host]}
unnamed:
  - because: >-
      Its result does not name the device that it logs in to. Without the host option that is the inventory host, which
      AWX counts already.
    modules: [telnet]
no-node:
  - because: It works on the inventory host over Ansible's own connection, and AWX counts that host already.
    modules: [net_ping]
