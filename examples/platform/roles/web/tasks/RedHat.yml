- name: Install nginx
  ansible.builtin.dnf:
    name: nginx
