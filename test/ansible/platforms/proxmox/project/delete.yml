- hosts: localhost
  gather_facts: false
  module_defaults:
    group/community.proxmox.proxmox:
      {api_host: pve1.example.org, api_user: root@pam, api_token_id: ci, api_token_secret: made-up-secret}
  tasks:
    - name: Remove a machine, and one that never was
      community.proxmox.proxmox_kvm: {vmid: '{{ item }}', state: absent}
      loop: [110, 558]
    - name: Leave a running machine
      community.proxmox.proxmox_kvm: {name: web, state: absent}
    - name: Remove a container, and one that never was
      community.proxmox.proxmox: {vmid: '{{ item }}', state: absent}
      loop: [120, 559]
    - name: Remove a storage, and one that never was
      community.proxmox.proxmox_storage: {name: '{{ item }}', type: nfs, state: absent}
      loop: [isos, never]
    - name: Remove a subnet, and one that never was
      community.proxmox.proxmox_subnet: {vnet: apps, zone: lab, subnet: '{{ item }}', state: absent}
      loop: [10.0.0.0/24, 10.9.0.0/24]
    - name: Remove a network that never was
      community.proxmox.proxmox_vnet: {vnet: never, state: absent}
