no-node:
  - because: It only logs in, or reports who is logged in.
    modules: [vault_login, vault_token_create]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules:
      [vault_kv1_get, vault_kv2_delete, vault_kv2_get, vault_kv2_write, vault_list, vault_pki_generate_certificate,
       vault_read, vault_write]
  - because: It works on how Vault issues and rotates a database's passwords, which does not count as a node.
    modules: ['vault_database_*']
