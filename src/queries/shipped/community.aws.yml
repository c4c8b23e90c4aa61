no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [iam_access_key, iam_access_key_info, iam_group, iam_managed_policy, iam_mfa_device_info, iam_password_policy,
       iam_role, iam_role_info, iam_saml_federation, iam_server_certificate, iam_server_certificate_info]
  - because: It logs in, or says who is logged in.
    modules: [sts_session_token]
  - because: It sends a message.
    modules: [sns]
