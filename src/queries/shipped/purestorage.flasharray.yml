# With `context`, the array at `fa_url` passes the call on to another one of its fleet.
devices:
  - {modules: ['purefa_*'], options: [context, fa_url]}
