- name: Install for this system
  ansible.builtin.include_tasks: "{{ ansible_os_family }}.yml"

- name: Write the start page
  ansible.builtin.copy:
    content: Welcome to the shop
    dest: /var/www/html/index.html
    mode: "0644"
  notify: Reload nginx
