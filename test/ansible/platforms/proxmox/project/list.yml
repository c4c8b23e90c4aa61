- hosts: localhost
  gather_facts: false
  module_defaults:
    group/community.proxmox.proxmox:
      {api_host: pve2.example.org, api_user: root@pam, api_token_id: ci, api_token_secret: made-up-secret}
  tasks:
    - name: List guests
      community.proxmox.proxmox_vm_info: {}
    - name: List hosts
      community.proxmox.proxmox_node_info: {}
    - name: Read the cluster's status
      community.proxmox.proxmox_cluster_status_info: {}
    - name: Read how to join
      community.proxmox.proxmox_cluster_join_info: {}
    - name: List storages
      community.proxmox.proxmox_storage_info: {}
    - name: List volumes
      community.proxmox.proxmox_storage_contents_info: {node: pve1, storage: '{{ item }}'}
      loop: [local, local-lvm]
    - name: List networks
      community.proxmox.proxmox_vnet_info: {}
    - name: List snapshots
      community.proxmox.proxmox_snap_info: {vmid: 200}
    - name: List a host's interfaces
      community.proxmox.proxmox_node_network_info: {node: pve1}
    - name: Read a host's firewall options
      community.proxmox.proxmox_node_firewall_options_info: {node: pve2}
