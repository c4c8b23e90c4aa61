# Each task finds nothing to change, or runs in check mode. Most say so in `msg`, as a failure does.
- hosts: localhost
  gather_facts: false
  vars_files: [vars.yml]
  vars:
    redfish: &redfish { username: '{{ user }}', password: '{{ secret }}' }
    idrac: &idrac { idrac_user: '{{ user }}', idrac_password: '{{ secret }}' }
  tasks:
    - name: Power on what is on
      community.general.redfish_command:
        <<: *redfish
        baseuri: ilo1.bmc.test:443
        category: Systems
        command: PowerOn

    - name: Set the boot mode that is set
      community.general.redfish_config:
        <<: *redfish
        baseuri: xcc1.bmc.test
        category: Systems
        command: SetBiosAttributes
        bios_attributes: { BootMode: Uefi }

    - name: Set the time zone that is set
      community.general.idrac_redfish_config:
        <<: *redfish
        baseuri: idrac1.bmc.test
        category: Manager
        command: SetManagerAttributes
        manager_attributes: { Time.1.Timezone: CET }

    - name: Do the same with Dell's module
      dellemc.openmanage.idrac_attributes:
        <<: *idrac
        idrac_ip: idrac1.bmc.test
        idrac_attributes: { Time.1.Timezone: CET }

    - name: Power on what is on, with Dell's module
      dellemc.openmanage.redfish_powerstate:
        <<: *redfish
        baseuri: '{{ item }}'
        reset_type: 'On'
      loop: ['lab.bmc.test:8002', '{{ silent }}', '{{ locked }}']
      ignore_errors: true
      ignore_unreachable: true

    - name: Power on in check mode
      dellemc.openmanage.redfish_powerstate:
        <<: *redfish
        baseuri: idrac2.bmc.test
        reset_type: 'On'
      check_mode: true

    - name: Give no operation, which skips the task
      dellemc.openmanage.redfish_powerstate:
        <<: *redfish
        baseuri: '{{ item }}'
      loop: ['{{ silent }}']

    - name: Use check mode with a module that has none
      community.general.redfish_command:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Systems
        command: PowerOn
      loop: ['{{ silent }}']
      check_mode: true
