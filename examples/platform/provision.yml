- name: Provision the shop
  hosts: localhost
  gather_facts: false
  collections: [acme.cloud]
  roles:
    - network
  tasks:
    - name: Create the web servers
      server:
        name: "{{ item }}"
      loop: [web-1, web-2]

    - name: Attach a volume for uploads
      volume:
        name: uploads

    - name: Create the database
      database:
        name: orders
      no_log: true

    - name: Create the bucket for backups
      acme.storage.bucket:
        name: shop-backups

    - name: Publish the address
      acme.dns.record:
        name: shop.example.com
