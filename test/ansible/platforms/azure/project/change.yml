- name: Change resources, with the group spelled in another way
  hosts: localhost
  gather_facts: false
  collections: [azure.azcollection]
  vars_files: [login.yml]
  environment: '{{ login }}'
  tasks:
    - azure_rm_virtualmachine: { resource_group: shop, name: web, started: false }
    # Its result is only an id.
    - azure_rm_appserviceplan: { resource_group: shop, name: plan, sku: B1 }
    - azure_rm_resource:
        resource_group: SHOP
        provider: web
        resource_type: serverfarms
        resource_name: plan
        api_version: '2023-12-01'
        method: PATCH
        body: { tags: { stage: two } }
    - azure_rm_manageddisk: { resource_group: shop, name: ghost, disk_size_gb: 4 }
      check_mode: true
    - azure_rm_subnet: { resource_group: shop, virtual_network: ghost, name: ghost, address_prefix: 10.9.1.0/24 }
      ignore_errors: true
