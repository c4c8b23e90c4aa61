# The device is the array.
devices:
  - {modules: ['infini_*'], options: [system]}
