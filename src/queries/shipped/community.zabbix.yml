versions: '>=1.9.3,<5.0.0'
no-node:
  - because: It works on a monitoring server's records and checks, and connects to no monitored host.
    modules: ['zabbix_*']
