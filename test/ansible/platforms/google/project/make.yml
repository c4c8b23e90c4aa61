- hosts: localhost
  gather_facts: false
  module_defaults:
    group/google.cloud.gcp: { project: shop, auth_kind: accesstoken, access_token: let-me-in }
  vars_files: [vars.yml]
  tasks:
    - google.cloud.gcp_compute_network: { name: net, auto_create_subnetworks: false }
    - google.cloud.gcp_compute_subnetwork:
        { name: front, region: '{{ region }}', network: '{{ net }}', ip_cidr_range: 10.0.0.0/24 }
    - google.cloud.gcp_compute_firewall: { name: ssh, network: '{{ net }}', allowed: [{ ip_protocol: tcp }] }
    - google.cloud.gcp_compute_router: { name: edge, region: '{{ region }}', network: '{{ net }}' }
    - google.cloud.gcp_compute_disk: { name: data, zone: '{{ zone }}', size_gb: 10 }
    - name: Two machines of one name, in a loop whose variable is a key of the result
      google.cloud.gcp_compute_instance:
        { name: web, zone: '{{ resources }}', machine_type: e2-small, disks: ['{{ boot }}'] }
      loop: [us-east1-b, us-east1-c]
      loop_control: { loop_var: resources }
    - google.cloud.gcp_compute_snapshot: { name: monday, zone: '{{ zone }}', source_disk: { name: data } }

    - name: A VPN gateway, whose forwarding rule is no load balancer
      google.cloud.gcp_compute_target_vpn_gateway: { name: vpn, region: '{{ region }}', network: '{{ net }}' }
      register: gateway
    - google.cloud.gcp_compute_address: { name: vpn, region: '{{ region }}' }
      register: address
    - google.cloud.gcp_compute_forwarding_rule:
        name: vpn-esp
        region: '{{ region }}'
        ip_protocol: ESP
        ip_address: '{{ address.address }}'
        target: '{{ gateway.selfLink }}'
    - google.cloud.gcp_compute_target_pool: { name: web, region: '{{ region }}' }
      register: pool
    - google.cloud.gcp_compute_forwarding_rule: { name: web, region: '{{ region }}', target: '{{ pool.selfLink }}' }

    - google.cloud.gcp_storage_bucket: { name: files, labels: { tier: front } }
    - google.cloud.gcp_sql_instance: { name: db, region: '{{ region }}', settings: { tier: db-f1-micro } }
    - google.cloud.gcp_sql_database: { name: orders, instance: db }
    - google.cloud.gcp_pubsub_topic: { name: news }
    - google.cloud.gcp_pubsub_subscription: { name: all, topic: { name: news } }
    - google.cloud.gcp_redis_instance: { name: cache, region: '{{ region }}', memory_size_gb: 1 }
    - name: Two instances of one name
      google.cloud.gcp_spanner_instance: { name: ledger, project: '{{ item }}', config: nam3, display_name: Ledger }
      loop: [shop, staging]
    - google.cloud.gcp_spanner_database: { name: books, instance: { name: ledger } }
    - google.cloud.gcp_compute_http_health_check: { name: alive }

    - name: Check mode
      google.cloud.gcp_compute_disk: { name: ghost, zone: '{{ zone }}', size_gb: 10 }
      check_mode: true
    - name: Failures
      ignore_errors: true
      block:
        - name: The operation is accepted, and then fails
          google.cloud.gcp_compute_instance:
            { name: huge, zone: '{{ zone }}', machine_type: a3-highgpu-8g, disks: ['{{ boot }}'] }
        - google.cloud.gcp_compute_firewall:
            { name: lost, network: { selfLink: '{{ links }}/global/networks/none' }, allowed: [{ ip_protocol: tcp }] }
        - google.cloud.gcp_storage_bucket: { name: taken }
        - google.cloud.gcp_sql_database: { name: orders, instance: none }
