no-node:
  - because: It gets or checks a certificate, which does not count as a node.
    modules:
      [acme_account, acme_account_info, acme_ari_info, acme_certificate, acme_certificate_deactivate_authz,
       acme_certificate_order_create, acme_certificate_order_finalize, acme_certificate_order_info,
       acme_certificate_order_validate, acme_certificate_renewal_info, acme_certificate_revoke,
       acme_challenge_cert_helper, acme_inspect, get_certificate]
