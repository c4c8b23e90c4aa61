versions: '>=1.13.2,<2.0.0'
no-node:
  - because: It works on a monitoring server's records and checks, and connects to no monitored host.
    modules: ['*']
