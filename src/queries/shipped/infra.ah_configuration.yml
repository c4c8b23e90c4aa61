# An earlier community build of ansible.hub.
same-as: ansible.hub
