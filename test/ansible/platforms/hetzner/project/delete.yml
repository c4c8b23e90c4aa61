- hosts: localhost
  gather_facts: false
  module_defaults:
    group/hetzner.hcloud.all: {api_token: made-up-token}
    community.hrobot.v_switch: {hetzner_user: made-up-user, hetzner_password: made-up-password}
  tasks:
    - name: Remove a server by name, and one that never was
      hetzner.hcloud.server: {name: '{{ item }}', state: absent}
      loop: [database, never]
    - name: Remove a firewall by id, and one that never was
      hetzner.hcloud.firewall: {id: '{{ item }}', state: absent}
      loop: [1, 559]
      ignore_errors: true
    - name: Remove the volume
      hetzner.hcloud.volume: {name: data, state: absent}
    - name: Remove the vSwitch
      community.hrobot.v_switch: {name: backend, vlan: 4010, state: absent}
