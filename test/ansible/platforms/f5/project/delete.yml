- hosts: localhost
  gather_facts: false
  vars_files: [vars/providers.yml]
  collections: [f5networks.f5_modules]
  tasks:
    - name: Remove a virtual server
      bigip_virtual_server: {provider: '{{ edge }}', name: www, state: absent}
    - name: Remove a pool, also where it never was
      bigip_pool: {provider: '{{ item }}', name: web, state: absent}
      loop: ['{{ behind_edge }}', '{{ old }}']
    - name: Remove a node where the login is refused
      bigip_node: {provider: '{{ locked }}', name: web1, state: absent}
      ignore_errors: true
