- hosts: localhost
  gather_facts: false
  collections: [ngine_io.cloudstack]
  environment:
    CLOUDSTACK_ENDPOINT: https://cloudstack.example.org/client/api
    CLOUDSTACK_KEY: made-up-key
    CLOUDSTACK_SECRET: made-up-secret
    CLOUDSTACK_VERIFY: "{{ lookup('env', 'SSL_CERT_FILE') }}"
  tasks:
    - name: Destroy an instance
      instance: {name: db, zone: standard, state: absent}
    - name: Expunge an instance
      instance: {name: batch, zone: standard, state: expunged}
    - name: Destroy instances that are destroyed already or never existed
      instance: {name: '{{ item }}', zone: standard, state: absent}
      loop: [old, ghost]
    - name: Remove a volume
      volume: {name: scratch, zone: standard, state: absent}
    - name: Remove the access list
      network_acl: {name: inbound, zone: standard, vpc: shop, state: absent}
    - name: Remove the VPN gateway
      vpn_gateway: {zone: standard, vpc: shop, state: absent}
    - name: Remove the load balancer
      lb_rule: {name: balance, ip_address: 192.0.2.7, state: absent}
