- hosts: localhost
  gather_facts: false
  module_defaults:
    group/community.proxmox.proxmox:
      {api_host: pve2.example.org, api_user: root@pam, api_token_id: ci, api_token_secret: made-up-secret}
  tasks:
    - name: Start a machine, and find it running
      community.proxmox.proxmox_kvm: {name: web, state: started}
      loop: [1, 2]
    - name: Fail to start a template
      community.proxmox.proxmox_kvm: {vmid: 9000, state: started}
      ignore_errors: true
    - name: Move a machine to the other host
      community.proxmox.proxmox_kvm: {name: web, node: pve2, migrate: true}
    - name: Press a key
      community.proxmox.proxmox_sendkey: {name: web, keys_send: [ret]}
    - name: Add a disk
      community.proxmox.proxmox_disk: {name: db, disk: scsi1, storage: local-lvm, size: '8'}
    - name: Add a NIC, and find it there
      community.proxmox.proxmox_nic: {vmid: 110, interface: net1, bridge: vmbr0}
      loop: [1, 2]
    - name: Take snapshots, one of no guest
      community.proxmox.proxmox_snap: {vmid: '{{ item }}', snapname: before}
      loop: [200, 557]
      ignore_errors: true
    - name: Take a snapshot by name
      community.proxmox.proxmox_snap: {hostname: proxy, snapname: before}
    - name: Start a container
      community.proxmox.proxmox: {hostname: cache, state: started}
    - name: Find a container up to date
      community.proxmox.proxmox: {node: pve2, hostname: cache}
    - name: Put a guest in the pool
      community.proxmox.proxmox_pool_member: {poolid: shop, members: [{vm: proxy}]}
    - name: Set the resolver of a host, and of none
      community.proxmox.proxmox_node: {node_name: '{{ item }}', dns: {search: example.org, dns1: 192.0.2.53}}
      loop: [pve2, pve9]
      ignore_errors: true
    - name: Find a Ceph monitor there
      community.proxmox.proxmox_ceph_mon: {node: pve1, state: present}
