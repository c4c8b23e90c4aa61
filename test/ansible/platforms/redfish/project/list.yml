# Some of these tasks succeed although no BMC answered, or although it refused the login.
- hosts: localhost
  gather_facts: false
  vars_files: [vars.yml]
  vars:
    redfish: &redfish { username: '{{ user }}', password: '{{ secret }}' }
    idrac: &idrac { idrac_user: '{{ user }}', idrac_password: '{{ secret }}' }
  tasks:
    - name: Read systems
      community.general.redfish_info:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Systems
        command: GetSystemInventory
      loop: [idrac1.bmc.test, 'IDRAC1.BMC.TEST:443', '{{ silent }}', '{{ locked }}']
      ignore_errors: true

    - name: Ask whether a service is up
      community.general.redfish_info:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Service
        command: CheckAvailability
      loop: ['lab.bmc.test:8001', '{{ silent }}']

    - name: List sessions
      community.general.redfish_info:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Sessions
        command: GetSessions
      loop: [xcc1.bmc.test, '{{ silent }}', '{{ locked }}']
      ignore_errors: true

    - name: Read the attributes of an iDRAC
      community.general.idrac_redfish_info:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Manager
        command: GetManagerAttributes
      loop: [idrac2.bmc.test, '{{ locked }}']
      ignore_errors: true

    - name: List the sessions of an iLO
      community.general.ilo_redfish_info:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Sessions
        command: GetiLOSessions
      loop: [ilo1.bmc.test, '{{ silent }}', '{{ locked }}']

    - name: Read one resource
      community.general.xcc_redfish_command:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Raw
        command: GetResource
        resource_uri: /redfish/v1/Systems/1
      loop: [xcc1.bmc.test, '{{ locked }}']
      ignore_errors: true

    - name: List firmware
      dellemc.openmanage.idrac_firmware_info:
        <<: *idrac
        idrac_ip: '{{ item }}'
      loop: [IDRAC1.bmc.test, '{{ locked }}']
      ignore_errors: true

    - name: List users through forwarded ports
      dellemc.openmanage.idrac_user_info:
        <<: *idrac
        idrac_ip: lab.bmc.test
        idrac_port: '{{ item }}'
      loop: [8001, 8009]
      ignore_errors: true
      ignore_unreachable: true

    - name: Be refused the list of users
      dellemc.openmanage.idrac_user_info:
        <<: *idrac
        idrac_ip: '{{ locked }}'
      ignore_errors: true
