- hosts: localhost
  gather_facts: false
  vars_files: [vars/providers.yml]
  collections: [f5networks.f5_modules]
  tasks:
    - name: Make a monitor
      bigip_monitor_http: {provider: '{{ edge }}', name: alive}
    - name: Make a pool on two devices at one address
      f5networks.f5_modules.bigip_pool: {provider: '{{ item }}', name: web}
      loop: ['{{ edge }}', '{{ behind_edge }}']
    - name: Make a node, which is none for AWX
      bigip_node: {provider: '{{ edge }}', name: web1, address: 192.0.2.11}
    - name: Add a member
      bigip_pool_member: {provider: '{{ edge }}', pool: web, name: web1, address: 192.0.2.11, port: 80}
    - name: Make a virtual server
      bigip_virtual_server: {provider: '{{ edge }}', name: www, destination: 192.0.2.80, port: 443, pool: web}
    - name: Make a virtual server for a pool that is missing
      bigip_virtual_server: {provider: '{{ edge }}', name: bad, destination: 192.0.2.81, port: 443, pool: missing}
      ignore_errors: true
    - name: Make a pool where nothing answers, and where the login is refused
      bigip_pool: {provider: '{{ item }}', name: web}
      loop: ['{{ dark }}', '{{ locked }}']
      ignore_errors: true
