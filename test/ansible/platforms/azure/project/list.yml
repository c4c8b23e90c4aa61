- name: List resources
  hosts: localhost
  gather_facts: false
  collections: [azure.azcollection]
  vars_files: [login.yml]
  environment: '{{ login }}'
  tasks:
    - azure_rm_virtualmachine_info:
    - azure_rm_manageddisk_info:
    - azure_rm_subnet_info: { resource_group: shop, virtual_network_name: net }
    - azure_rm_sqldatabase_info: { resource_group: shop, server_name: shopdb }
    - azure_rm_resourcegroup_info: { name: shop, list_resources: true }
    - azure_rm_snapshot_info: { resource_group: archive }
