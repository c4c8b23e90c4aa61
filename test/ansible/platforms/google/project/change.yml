- hosts: localhost
  gather_facts: false
  module_defaults:
    group/google.cloud.gcp: { project: shop, auth_kind: accesstoken, access_token: let-me-in }
  vars_files: [vars.yml]
  tasks:
    - google.cloud.gcp_compute_instance:
        { name: web, zone: '{{ zone }}', machine_type: e2-small, labels: { tier: front }, status: TERMINATED }
    - google.cloud.gcp_compute_disk: { name: data, zone: '{{ zone }}', size_gb: 20 }
    - google.cloud.gcp_compute_firewall: { name: ssh, network: '{{ net }}', allowed: [{ ip_protocol: udp }] }
    - google.cloud.gcp_storage_bucket: { name: files, labels: { tier: back } }
    - google.cloud.gcp_sql_instance: { name: db }
    - name: A snapshot whose disk is gone
      google.cloud.gcp_compute_snapshot: { name: last-year, zone: '{{ zone }}', source_disk: { name: gone } }
    - name: These results have only the last word of the name
      google.cloud.gcp_spanner_instance: { name: ledger, project: staging, config: nam3, display_name: Ledger }
    - google.cloud.gcp_spanner_database: { name: books, instance: { name: ledger } }
    - name: The module refuses to change an instance
      google.cloud.gcp_sql_instance: { name: db, settings: { tier: db-g1-small } }
      ignore_errors: true
