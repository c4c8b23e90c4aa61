- hosts: localhost
  gather_facts: false
  module_defaults:
    group/hetzner.hcloud.all: {api_token: made-up-token}
    community.hrobot.v_switch: {hetzner_user: made-up-user, hetzner_password: made-up-password}
  tasks:
    - name: Add a key
      hetzner.hcloud.ssh_key:
        {name: ada, public_key: ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA}
    - name: Create a network
      hetzner.hcloud.network: {name: apps, ip_range: 10.0.0.0/16}
    - name: Add a subnet
      hetzner.hcloud.subnetwork: {network: apps, ip_range: 10.0.1.0/24, network_zone: eu-central, type: cloud}
    - name: Create a firewall
      hetzner.hcloud.firewall: {name: web}
    - name: Create servers, and fail at one
      hetzner.hcloud.server: {name: '{{ item }}', server_type: cx22, image: debian-12}
      loop: [web, db, over-limit]
      ignore_errors: true
    - name: Create a server in check mode
      hetzner.hcloud.server: {name: planned, server_type: cx22, image: debian-12}
      check_mode: true
    - name: Create a volume
      hetzner.hcloud.volume: {name: data, size: 10, location: fsn1}
    - name: Create a load balancer
      hetzner.hcloud.load_balancer: {name: front, load_balancer_type: lb11, location: fsn1}
    - name: Add a service
      hetzner.hcloud.load_balancer_service: {load_balancer: front, protocol: tcp, listen_port: 80, destination_port: 80}
    - name: Add a target
      hetzner.hcloud.load_balancer_target: {load_balancer: front, type: server, server: web}
    - name: Create an address for no server
      hetzner.hcloud.primary_ip: {name: spare, type: ipv4, location: fsn1}
    - name: Create a zone
      hetzner.hcloud.zone: {name: example.org, mode: primary}
    - name: Create a storage box
      hetzner.hcloud.storage_box: {name: backups, storage_box_type: bx11, location: fsn1, password: made-up-secret}
    - name: Create a vSwitch
      community.hrobot.v_switch: {name: backend, vlan: 4010}
