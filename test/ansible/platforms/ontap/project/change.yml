- hosts: localhost
  gather_facts: false
  module_defaults:
    group/netapp.ontap.netapp_ontap: { username: admin, password: s3cret-word, https: true }
  tasks:
    - name: Change a volume, and then leave it as it is
      netapp.ontap.na_ontap_volume:
        { hostname: gateway.example.org, http_port: 8441, vserver: svm1, name: data, comment: orders }
      loop: [1, 2]
    - name: Add a time server
      netapp.ontap.na_ontap_ntp: { hostname: east.example.org, server_name: time.example.org }
    - name: Log in with a wrong password
      netapp.ontap.na_ontap_ntp: { hostname: west.example.org, server_name: time.example.org, password: mistyped }
      ignore_errors: true
