no-node:
  - because: It encrypts or decrypts data.
    modules: [load_vars, sops_encrypt]
