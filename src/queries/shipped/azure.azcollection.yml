no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [azure_rm_adapplication, azure_rm_adapplication_info, azure_rm_adgroup, azure_rm_adgroup_info,
       azure_rm_adpassword, azure_rm_adpassword_info, azure_rm_adserviceprincipal, azure_rm_adserviceprincipal_info,
       azure_rm_aduser, azure_rm_aduser_info, azure_rm_lock, azure_rm_lock_info, azure_rm_roleassignment,
       azure_rm_roleassignment_info, azure_rm_roledefinition, azure_rm_roledefinition_info]
  - because: It logs in, or says who is logged in.
    modules: [azure_rm_accesstoken_info, azure_rm_account_info, azure_rm_subscription_info]
  - because: It works on DNS records; only their zone can be a node.
    modules:
      [azure_rm_dnsrecordset, azure_rm_dnsrecordset_info, azure_rm_privatednsrecordset,
       azure_rm_privatednsrecordset_info]
  - because: It reads a catalogue of what is on offer.
    modules: [azure_rm_aksversion_info, azure_rm_virtualmachineimage_info, azure_rm_virtualmachinesize_info]
