- hosts: localhost
  gather_facts: false
  module_defaults:
    group/hetzner.hcloud.all: {api_token: made-up-token}
    community.hrobot.server_info: {hetzner_user: made-up-user, hetzner_password: made-up-password}
  tasks:
    - name: List servers
      hetzner.hcloud.server_info: {}
    - name: List volumes
      hetzner.hcloud.volume_info: {}
    - name: List networks
      hetzner.hcloud.network_info: {}
    - name: List firewalls
      hetzner.hcloud.firewall_info: {}
    - name: List load balancers
      hetzner.hcloud.load_balancer_info: {}
    - name: List zones
      hetzner.hcloud.zone_info: {}
    - name: List addresses
      hetzner.hcloud.primary_ip_info: {}
    - name: List keys
      hetzner.hcloud.ssh_key_info: {}
    - name: List storage boxes
      hetzner.hcloud.storage_box_info: {}
    - name: List them through the other collection
      community.hrobot.storagebox_info: {hetzner_token: made-up-token}
    - name: List dedicated servers
      community.hrobot.server_info: {}
