- hosts: localhost
  gather_facts: false
  collections: [ngine_io.cloudstack]
  environment:
    CLOUDSTACK_ENDPOINT: https://cloudstack.example.org/client/api
    CLOUDSTACK_KEY: made-up-key
    CLOUDSTACK_SECRET: made-up-secret
    CLOUDSTACK_VERIFY: "{{ lookup('env', 'SSL_CERT_FILE') }}"
  tasks:
    - name: Stop an instance
      instance: {name: db, zone: standard, state: stopped}
    - name: Take a snapshot
      instance_snapshot: {name: before, zone: standard, vm: web}
    - name: Attach a volume
      volume: {name: data, zone: standard, vm: web, state: attached}
    - name: Restart the VPC
      vpc: {name: shop, zone: standard, state: restarted}
    - name: Restart the network
      network: {name: front, zone: standard, state: restarted}
    - name: Stop the router
      router: {name: r-4-VM, state: stopped}
    - name: Add a rule to the security group
      security_group_rule: {security_group: http, port: 80}
    - name: Add a member to the load balancer
      lb_rule_member: {name: balance, vms: [web]}
