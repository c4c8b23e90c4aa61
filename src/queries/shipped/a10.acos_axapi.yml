# The modules have an option with the name of the variable `ansible_host`.
devices:
  - {modules: ['a10_*'], options: [ansible_host]}
