- name: Make resources
  hosts: localhost
  gather_facts: false
  collections: [azure.azcollection]
  vars_files: [login.yml]
  environment: '{{ login }}'
  tasks:
    - azure_rm_resourcegroup: { name: Shop, location: westeurope }
    - azure_rm_virtualnetwork: { resource_group: Shop, name: Net, address_prefixes: [10.0.0.0/16] }
    - azure_rm_subnet: { resource_group: Shop, virtual_network: Net, name: front, address_prefix: 10.0.1.0/24 }
    - azure_rm_securitygroup: { resource_group: Shop, name: web }
    - azure_rm_networkinterface:
        resource_group: Shop
        name: web
        virtual_network: Net
        subnet_name: front
        security_group: web
        ip_configurations: [{ name: main, primary: true }]
    - azure_rm_virtualmachine:
        resource_group: Shop
        name: web
        vm_size: Standard_B1s
        admin_username: ops
        admin_password: not-a-real-one
        network_interfaces: [web]
        managed_disk_type: Standard_LRS
        os_disk_name: web-os
        image: { publisher: Debian, offer: debian-12, sku: '12', version: latest }
    - azure_rm_virtualmachineextension:
        resource_group: Shop
        virtual_machine_name: web
        name: script
        publisher: Microsoft.Azure.Extensions
        virtual_machine_extension_type: CustomScript
        type_handler_version: '2.1'
    - azure_rm_manageddisk: { resource_group: Shop, name: '{{ item }}', disk_size_gb: 4 }
      loop: [data, spare]
      when: item != 'spare'
    - azure_rm_storageaccount: { resource_group: Shop, name: shopfiles, account_type: Standard_LRS }
    - azure_rm_sqlserver: { resource_group: Shop, name: shopdb, admin_username: ops, admin_password: not-a-real-one }
    - azure_rm_sqldatabase: { resource_group: Shop, server_name: shopdb, name: orders }
