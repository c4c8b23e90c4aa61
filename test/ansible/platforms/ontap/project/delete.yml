- hosts: localhost
  gather_facts: false
  module_defaults:
    group/netapp.ontap.netapp_ontap: { username: admin, password: s3cret-word, https: true }
  tasks:
    - name: Remove a snapshot
      netapp.ontap.na_ontap_snapshot:
        { hostname: gateway.example.org, http_port: 8441, vserver: svm1, volume: data, snapshot: nightly, state: absent }
    - name: Remove a volume
      netapp.ontap.na_ontap_volume:
        { hostname: gateway.example.org, http_port: 8442, vserver: svm1, name: data, state: absent }
    - name: Remove a volume that never existed
      netapp.ontap.na_ontap_volume: { hostname: west.example.org, vserver: svm1, name: never, state: absent }
