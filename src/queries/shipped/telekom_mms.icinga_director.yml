versions: '>=2.6.1,<3.0.0'
no-node:
  - because: It works on a monitoring server's records and checks, and connects to no monitored host.
    modules: ['icinga_*']
