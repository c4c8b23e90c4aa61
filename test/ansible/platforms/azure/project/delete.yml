- name: Delete resources
  hosts: localhost
  gather_facts: false
  collections: [azure.azcollection]
  vars_files: [login.yml]
  environment: '{{ login }}'
  tasks:
    - azure_rm_virtualmachine: { resource_group: shop, name: web, state: absent, remove_on_absent: [] }
    - azure_rm_subnet: { resource_group: shop, virtual_network: net, name: '{{ item }}', state: absent }
      loop: [front, ghost]
    - azure_rm_appserviceplan: { resource_group: shop, name: plan, state: absent }
