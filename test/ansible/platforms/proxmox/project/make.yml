- hosts: localhost
  gather_facts: false
  module_defaults:
    group/community.proxmox.proxmox:
      {api_host: pve1.example.org, api_user: root@pam, api_token_id: ci, api_token_secret: made-up-secret}
  tasks:
    - name: Create machines
      community.proxmox.proxmox_kvm: {node: pve1, name: '{{ item }}', net: {net0: 'virtio,bridge=vmbr0'}}
      loop: [web, db]
    - name: Create a template
      community.proxmox.proxmox_kvm: {node: pve1, name: debian, vmid: 9000, template: true}
    - name: Clone it, and find the clone there
      community.proxmox.proxmox_kvm: {node: pve1, clone: debian, name: app, newid: 110}
      loop: [1, 2]
    - name: Fail to create a machine
      community.proxmox.proxmox_kvm: {node: pve1, name: tiny, vmid: 555, memory: 1}
      ignore_errors: true
    - name: Create a container
      community.proxmox.proxmox: {node: pve2, hostname: cache, ostemplate: 'local:vztmpl/debian-12.tar.zst'}
    - name: Turn a container into a template
      community.proxmox.proxmox: {vmid: 800, state: template}
    - name: Clone the container
      community.proxmox.proxmox: {node: pve1, hostname: proxy, vmid: 120, clone: 800}
    - name: Fail to create a container
      community.proxmox.proxmox: {node: pve1, hostname: empty, vmid: 556, update: true}
      ignore_errors: true
    - name: Add a storage
      community.proxmox.proxmox_storage:
        {name: isos, type: nfs, content: [iso], nfs_options: {server: nas, export: /isos}}
    - name: Add a storage in check mode
      community.proxmox.proxmox_storage: {name: planned, type: dir, content: [iso], dir_options: {path: /srv}}
      check_mode: true
    - name: Add a network
      community.proxmox.proxmox_vnet: {vnet: apps, zone: lab}
    - name: Add a subnet
      community.proxmox.proxmox_subnet: {vnet: apps, zone: lab, subnet: 10.0.0.0/24}
    - name: Add a pool
      community.proxmox.proxmox_pool: {poolid: shop}
    - name: Add a user
      community.proxmox.proxmox_user: {userid: ada@pve}
