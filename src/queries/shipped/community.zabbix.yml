versions: '>=1.9.3,<5.0.0'
no-node:
  - because: It works on what a monitoring server knows and checks, and reaches no monitored host.
    modules: ['zabbix_*']
