# Unisphere runs on the array that it manages.
devices:
  - {modules: ['*'], options: [unispherehost]}
