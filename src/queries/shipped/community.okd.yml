no-node:
  - because: It logs in, or says who is logged in.
    modules: [openshift_auth]
