- hosts: localhost
  gather_facts: false
  module_defaults:
    group/google.cloud.gcp: { project: shop, auth_kind: accesstoken, access_token: let-me-in }
  vars_files: [vars.yml]
  tasks:
    - google.cloud.gcp_compute_network_info:
    - google.cloud.gcp_compute_subnetwork_info: { region: '{{ region }}' }
    - google.cloud.gcp_compute_firewall_info:
    - google.cloud.gcp_compute_router_info: { region: '{{ region }}' }
    - google.cloud.gcp_compute_instance_info: { zone: '{{ item }}' }
      loop: [us-east1-b, us-east1-c, us-east1-d]
    - google.cloud.gcp_compute_disk_info: { zone: '{{ item }}' }
      loop: [us-east1-b, us-east1-c]
      check_mode: true
    - google.cloud.gcp_compute_snapshot_info:
    - google.cloud.gcp_compute_address_info: { region: '{{ region }}' }
    - google.cloud.gcp_compute_forwarding_rule_info: { region: '{{ region }}' }
    - google.cloud.gcp_compute_target_vpn_gateway_info: { region: '{{ region }}' }
    - google.cloud.gcp_sql_instance_info:
    - google.cloud.gcp_sql_database_info: { instance: db }
    - google.cloud.gcp_pubsub_topic_info:
    - google.cloud.gcp_pubsub_subscription_info:
    - google.cloud.gcp_redis_instance_info: { region: '{{ region }}' }
    - google.cloud.gcp_spanner_instance_info: { project: '{{ item }}' }
      loop: [shop, staging]
    - google.cloud.gcp_spanner_database_info: { instance: { name: ledger } }
    - google.cloud.gcp_compute_instance_info: { zone: '{{ zone }}', access_token: expired-token }
      ignore_errors: true
