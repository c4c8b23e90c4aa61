versions: '>=1.13.2,<2.0.0'
no-node:
  - because: It works on what a monitoring server knows and checks, and reaches no monitored host.
    modules: ['*']
