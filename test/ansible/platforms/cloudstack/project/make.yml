- hosts: localhost
  gather_facts: false
  collections: [ngine_io.cloudstack]
  environment:
    CLOUDSTACK_ENDPOINT: https://cloudstack.example.org/client/api
    CLOUDSTACK_KEY: made-up-key
    CLOUDSTACK_SECRET: made-up-secret
    CLOUDSTACK_VERIFY: "{{ lookup('env', 'SSL_CERT_FILE') }}"
  tasks:
    - name: An instance in check mode
      instance: {name: planned, zone: standard, template: standard}
      check_mode: true
    - name: Two instances
      instance: {name: '{{ item }}', zone: standard, template: standard}
      loop: [web, db]
    - name: An instance, without waiting
      instance: {name: batch, zone: standard, template: standard, poll_async: false}
    - name: An instance whose job fails
      instance: {name: huge, zone: standard, template: standard}
      ignore_errors: true
    - name: Two volumes
      volume: {name: '{{ item }}', zone: standard, disk_offering: standard}
      loop: [data, scratch]
    - name: A VPC
      vpc: {name: shop, zone: standard, cidr: 10.1.0.0/16, vpc_offering: standard}
    - name: A network
      network: {name: front, zone: standard, network_offering: standard}
    - name: An access list
      network_acl: {name: inbound, zone: standard, vpc: shop}
    - name: A VPN gateway
      vpn_gateway: {zone: standard, vpc: shop}
    - name: A security group
      security_group: {name: http}
    - name: A load balancer
      lb_rule: {name: balance, ip_address: 192.0.2.7, algorithm: source, public_port: 80, private_port: 8080}
    - name: An affinity group
      affinity_group: {name: apart}
