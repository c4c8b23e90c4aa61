- name: Create the VLANs
  acme.fabric.vlan:
    name: "{{ item }}"
  loop: "{{ network_vlans }}"
