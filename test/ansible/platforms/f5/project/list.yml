- hosts: localhost
  gather_facts: false
  vars_files: [vars/providers.yml]
  collections: [f5networks.f5_modules]
  tasks:
    - name: List the monitors of two devices, and skip a third
      bigip_device_info: {provider: '{{ item }}', gather_subset: [http-monitors]}
      loop: ['{{ edge }}', '{{ east }}', '{{ dark }}']
      when: item.server != 'dark.lb.test'
    - name: List under the old name of the module
      f5networks.f5_modules.bigip_device_facts: {provider: '{{ behind_edge }}', gather_subset: [provision-info]}
    - name: List where the login is refused
      bigip_device_info: {provider: '{{ locked }}', gather_subset: [http-monitors]}
      failed_when: false
