- hosts: localhost
  gather_facts: false
  collections: [ngine_io.cloudstack]
  environment:
    CLOUDSTACK_ENDPOINT: https://cloudstack.example.org/client/api
    CLOUDSTACK_KEY: made-up-key
    CLOUDSTACK_SECRET: made-up-secret
    CLOUDSTACK_VERIFY: "{{ lookup('env', 'SSL_CERT_FILE') }}"
  tasks:
    - name: All instances, among them a destroyed one
      instance_info:
    - name: An instance that does not exist
      instance_info: {name: ghost}
      ignore_errors: true
    - name: The zones
      zone_info:
