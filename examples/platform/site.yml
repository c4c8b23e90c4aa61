- import_playbook: provision.yml

- name: Configure the web servers
  hosts: web
  become: true
  roles:
    - web
