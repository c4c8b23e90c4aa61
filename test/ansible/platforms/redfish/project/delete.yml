# What is deleted lies on a BMC, which stays.
- hosts: localhost
  gather_facts: false
  vars_files: [vars.yml]
  vars:
    redfish: &redfish { username: '{{ user }}', password: '{{ secret }}' }
    idrac: &idrac { idrac_user: '{{ user }}', idrac_password: '{{ secret }}' }
  tasks:
    - name: End a subscription, and one that never was
      dellemc.openmanage.redfish_event_subscription:
        <<: *redfish
        baseuri: '{{ item }}'
        destination: https://events.bmc.test/
        state: absent
      loop: [idrac2.bmc.test, 'lab.bmc.test:8001', '{{ locked }}']
      ignore_errors: true

    - name: End all sessions
      community.general.redfish_command:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Sessions
        command: ClearSessions
      loop: [idrac1.bmc.test, '{{ locked }}']
      ignore_errors: true
