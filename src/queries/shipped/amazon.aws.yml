no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [iam_access_key, iam_access_key_info, iam_group, iam_instance_profile, iam_instance_profile_info,
       iam_managed_policy, iam_mfa_device_info, iam_password_policy, iam_policy, iam_policy_info, iam_role,
       iam_role_info, iam_user, iam_user_info, lambda_policy]
  - because: It logs in, or says who is logged in.
    modules: [aws_caller_info, sts_assume_role]
  - because: It works on DNS records; only their zone can be a node.
    modules: [route53]
  - because: It reads a catalogue of what is on offer.
    modules:
      [aws_az_info, aws_region_info, ec2_ami_info, ec2_instance_type_info, ec2_vpc_endpoint_service_info,
       rds_engine_versions_info]
  - because: It reads what the cloud says of the host itself.
    modules: [ec2_metadata_facts]
  - because: It works on keys, certificates or secrets, which are no nodes.
    modules: [ec2_key, ec2_key_info]
