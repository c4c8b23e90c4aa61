no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [gcp_iam_role, gcp_iam_role_info, gcp_iam_service_account, gcp_iam_service_account_info,
       gcp_iam_service_account_key]
  - because: It works on DNS records; only their zone can be a node.
    modules: [gcp_dns_resource_record_set, gcp_dns_resource_record_set_info]
  - because: It reads a catalogue of what is on offer.
    modules: [gcp_serviceusage_service_info]
  - because: It switches an API of a project on or off.
    modules: [gcp_serviceusage_service]
