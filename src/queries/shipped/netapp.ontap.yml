# The device is the cluster. A module that can also reach a second cluster has that one's options first.
devices:
  - modules: [na_ontap_cluster_peer, na_ontap_snapmirror, na_ontap_vserver_peer]
    options: [peer_options.hostname, dest_hostname, source_hostname, hostname]
  - {modules: ['na_ontap_*'], options: [hostname]}
