- hosts: localhost
  gather_facts: false
  vars_files: [vars/providers.yml]
  collections: [f5networks.f5_modules]
  tasks:
    - name: Change a pool, with the address spelled in another way
      bigip_pool:
        provider: "{{ login | combine({'server': 'EDGE.lb.test', 'server_port': '443'}) }}"
        name: web
        lb_method: least-connections-member
    - name: Leave a pool as it is
      bigip_pool: {provider: '{{ west }}', name: shop}
    - name: Make a node in check mode, also where it could not be made
      bigip_node: {provider: '{{ item }}', name: web2, address: 192.0.2.12}
      loop: ['{{ spare }}', '{{ dark }}', '{{ locked }}']
      check_mode: true
      ignore_errors: true
    - name: Run a command that always says that it changed something
      bigip_command: {provider: '{{ item }}', commands: [list sys global-settings hostname]}
      loop: ['{{ edge }}', '{{ locked }}']
      changed_when: true
      ignore_errors: true
    - name: Save, with the address from the environment
      bigip_config: {provider: '{{ login }}', save: true}
      environment: {F5_SERVER: edge.lb.test}
