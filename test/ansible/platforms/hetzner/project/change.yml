- hosts: localhost
  gather_facts: false
  module_defaults:
    group/hetzner.hcloud.all: {api_token: made-up-token}
    community.hrobot.server: &robot {hetzner_user: made-up-user, hetzner_password: made-up-password}
    community.hrobot.reset: *robot
  tasks:
    - name: Rename a server
      hetzner.hcloud.server: {id: 3, name: database}
    - name: Stop a server in check mode
      hetzner.hcloud.server: {name: web, state: stopped}
      check_mode: true
    - name: Fail to find a server
      hetzner.hcloud.server: {id: 555, state: stopped}
      ignore_errors: true
    - name: Attach a server to the network
      hetzner.hcloud.server_network: {server: web, network: apps}
    - name: List the network's members
      hetzner.hcloud.network_member_info: {network: apps, api_token: made-up-token}
    - name: Attach the volume
      hetzner.hcloud.volume_attachment: {volume: data, server: web}
    - name: Create an address for a server
      hetzner.hcloud.primary_ip: {name: fixed, type: ipv4, server: legacy}
    - name: Take a snapshot of the storage box
      hetzner.hcloud.storage_box_snapshot: {storage_box: backups}
    - name: Take one of no box in check mode
      community.hrobot.storagebox_snapshot: {hetzner_token: made-up-token, storagebox_id: 556}
      check_mode: true
    - name: Rename the storage box, and one that never was
      community.hrobot.storagebox: {hetzner_token: made-up-token, id: '{{ item }}', name: archive}
      loop: [1, 557]
      ignore_errors: true
    - name: Rename a dedicated server
      community.hrobot.server: {server_number: 1, server_name: big}
    - name: Reset a dedicated server, and one that never was
      community.hrobot.reset: {server_number: '{{ item }}', reset_type: software}
      loop: [2, 558]
      ignore_errors: true
