versions: '>=1.0.19,<2.0.0'
no-node:
  - because: It only logs in, or reports who is logged in.
    modules: [cyberark_authentication]
  - because: It works on accounts or secrets, which do not count as nodes.
    modules: [cyberark_account, cyberark_credential, cyberark_user]
