- hosts: localhost
  gather_facts: false
  module_defaults:
    group/google.cloud.gcp: { project: shop, auth_kind: accesstoken, access_token: let-me-in }
  vars_files: [vars.yml]
  tasks:
    - google.cloud.gcp_compute_instance: { name: '{{ item }}', zone: '{{ zone }}', state: absent }
      loop: [web, never]
    - google.cloud.gcp_compute_disk: { name: data, zone: '{{ zone }}', state: absent }
    - name: The disk is gone, and its snapshot is not
      google.cloud.gcp_compute_snapshot_info:
    - name: The network is in use
      google.cloud.gcp_compute_network: { name: net, state: absent }
      ignore_errors: true
    - google.cloud.gcp_storage_bucket: { name: files, state: absent }
    - google.cloud.gcp_sql_instance: { name: '{{ item }}', state: absent }
      loop: [db, never]
    - google.cloud.gcp_pubsub_topic: { name: news, state: absent }
    - google.cloud.gcp_pubsub_subscription_info:
    - google.cloud.gcp_redis_instance: { name: cache, region: '{{ region }}', memory_size_gb: 1, state: absent }
    - google.cloud.gcp_spanner_instance: { name: '{{ item }}', config: nam3, display_name: Ledger, state: absent }
      loop: [ledger, never]
