- hosts: localhost
  gather_facts: false
  module_defaults:
    group/netapp.ontap.netapp_ontap: { username: admin, password: s3cret-word, https: true }
  tasks:
    - name: List volumes
      netapp.ontap.na_ontap_rest_info:
        { hostname: gateway.example.org, http_port: 8441, gather_subset: [storage/volumes] }
    - name: Read through the command line
      netapp.ontap.na_ontap_rest_cli: { hostname: '{{ item }}', command: version, verb: GET }
      loop: [east.example.org, gone.example.org]
      ignore_errors: true
    - name: Read through the API
      netapp.ontap.na_ontap_restit: { hostname: '{{ item }}', http_port: 8442, api: cluster }
      loop: [gateway.example.org, gone.example.org]
      ignore_errors: true
    - name: Wait for the service processor
      netapp.ontap.na_ontap_wait_for_condition:
        hostname: '{{ item }}'
        name: sp_upgrade
        state: absent
        conditions: [is_in_progress]
        attributes: { node: node1 }
        timeout: 1
        polling_interval: 1
      loop: [west.example.org, gone.example.org]
      ignore_errors: true
