# Each module calls the API of the console server or power switch itself.
devices:
  - {modules: ['cpm_*'], options: [cpm_url]}
