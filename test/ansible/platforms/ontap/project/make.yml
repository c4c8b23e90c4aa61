- hosts: localhost
  gather_facts: false
  module_defaults:
    group/netapp.ontap.netapp_ontap: { username: admin, password: s3cret-word, https: true }
  tasks:
    - name: Make a volume of one name on each of two clusters
      netapp.ontap.na_ontap_volume: &volume
        { hostname: gateway.example.org, http_port: '{{ item }}', vserver: svm1, name: data, aggregate_name: aggr1, size: 1 }
      loop: [8441, 8442]
    - name: Make a volume in check mode, with the default port spelled out
      netapp.ontap.na_ontap_volume: { <<: *volume, hostname: EAST.example.org, http_port: 443 }
      check_mode: true
    - name: Make a volume on a cluster that is not there
      netapp.ontap.na_ontap_volume: { <<: *volume, hostname: gone.example.org, http_port: 443 }
      ignore_errors: true
    - name: Make a snapshot
      netapp.ontap.na_ontap_snapshot:
        { hostname: gateway.example.org, http_port: 8441, vserver: svm1, volume: data, snapshot: nightly }
    - name: Peer two clusters
      netapp.ontap.na_ontap_cluster_peer: &peers
        hostname: east.example.org
        peer_options: { hostname: west.example.org }
        source_intercluster_lifs: [192.0.2.1]
        dest_intercluster_lifs: [192.0.2.2]
        passphrase: between-the-two
    - name: Peer with a cluster that is not there
      netapp.ontap.na_ontap_cluster_peer: { <<: *peers, peer_options: { hostname: gone.example.org } }
      ignore_errors: true
