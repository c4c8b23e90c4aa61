# The cluster at `hostname` is the node. Its volumes, LUNs and buckets are parts of it: the modules that make them
# return no UUID, and their names repeat between clusters.
versions: '>=22.7.0,<25.0.0'
facts: {infra_type: private_cloud, platform: ontap}
devices:
  - &cluster {modules: ['na_ontap_*'], options: [hostname], port: http_port, type: file_storage}
  # These three also have a `msg` when they succeed and change nothing.
  - <<: *cluster
    modules: [na_ontap_rest_cli]
    reached: '.changed == true or (.msg | type) != "string"'
    sample: {changed: false, msg: {num_records: 0, records: []}}
  - <<: *cluster
    modules: [na_ontap_debug]
    reached: '[.msg, .msg_passed] | flatten | any(strings | endswith(" connected successfully."))'
    sample: {changed: false, msg: [REST connected successfully.]}
    blank: {changed: false, msg: ['Error: invalid or unreachable hostname.'], msg_passed: ['ansible version: 2.18.0']}
  - <<: *cluster
    modules: [na_ontap_firmware_upgrade, na_ontap_wait_for_condition]
    reached: '.changed == true or any(.msg | strings; test("^(forced update|No action|matched cond|conditions not)"))'
    sample: {changed: false, msg: 'matched condition: complete', last_state: complete}
  - {modules: [na_ontap_cluster_peer, na_ontap_vserver_peer], options: [peer_options.hostname, dest_hostname, hostname]}
queries:
  # They log in to both clusters. na_ontap_snapmirror often does not, so it counts only the one at `hostname`.
  - modules: [na_ontap_cluster_peer, na_ontap_vserver_peer]
    type: file_storage
    find:
      device: |
        select(.changed == true or (has("msg") | not)) | .invocation.module_args | objects | .http_port as $port
        | (., (.peer_options | objects), {hostname: .dest_hostname})
        | (.hostname | address | select(. != "") | sub("^(?<ip>.*:.*:.*)$"; "[\(.ip)]")) as $host
        | {id: ([$host, (.http_port // $port | values | tostring)] | join(":") | address)}
    sample:
      changed: true
      invocation: {module_args: {hostname: east.example.org, peer_options: {hostname: west.example.org}}}
    blank: {changed: false, msg: Timed out., invocation: {module_args: {hostname: east.example.org}}}
ran:
  - versions: '>=24.0.0,<25.0.0'
    against: a small server of playgraph's own that answers as the REST API of ONTAP 9.14
    modules:
      [na_ontap_cluster_peer, na_ontap_ntp, na_ontap_rest_cli, na_ontap_rest_info, na_ontap_restit, na_ontap_snapshot,
       na_ontap_volume, na_ontap_wait_for_condition]
tasks:
  - when: {gcnv|google_netapp_unified_pool: '*', hostname: null}
    gives: unnamed
    because: It works on a storage pool of Google Cloud, and the query counts only a cluster that `hostname` names.
