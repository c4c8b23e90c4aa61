versions: '>=2.6.1,<3.0.0'
no-node:
  - because: It works on what a monitoring server knows and checks, and reaches no monitored host.
    modules: ['icinga_*']
