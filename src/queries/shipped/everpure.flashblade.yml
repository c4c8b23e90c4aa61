# With `context`, the array at `fb_url` passes the call on to another one of its fleet.
devices:
  - {modules: ['purefb_*'], options: [context, fb_url]}
