# A BMC is there before any job, so this one makes settings, jobs and subscriptions on it.
- hosts: localhost
  gather_facts: false
  vars_files: [vars.yml]
  vars:
    redfish: &redfish { username: '{{ user }}', password: '{{ secret }}' }
    idrac: &idrac { idrac_user: '{{ user }}', idrac_password: '{{ secret }}' }
  tasks:
    - name: Power servers on
      community.general.redfish_command:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Systems
        command: PowerOn
      loop: [idrac1.bmc.test, ilo1.bmc.test, 'lab.bmc.test:8001', '{{ silent }}', '{{ locked }}']
      ignore_errors: true

    - name: Set the boot mode
      community.general.redfish_config:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Systems
        command: SetBiosAttributes
        bios_attributes: { BootMode: Bios }
      loop: [idrac1.bmc.test, '{{ silent }}', '{{ locked }}']
      ignore_errors: true

    - name: Schedule the new boot mode
      community.general.idrac_redfish_command:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Systems
        command: CreateBiosConfigJob
      loop: [idrac1.bmc.test, '{{ locked }}']
      ignore_errors: true

    - name: Set the time zone of an iDRAC
      community.general.idrac_redfish_config:
        <<: *redfish
        baseuri: idrac1.bmc.test
        category: Manager
        command: SetManagerAttributes
        manager_attributes: { Time.1.Timezone: CET }

    - name: Set the time zone of an iLO
      community.general.ilo_redfish_config:
        <<: *redfish
        baseuri: '{{ item }}'
        category: Manager
        command: SetTimeZone
        attribute_name: TimeZone
        attribute_value: Lisbon
      loop: [ilo1.bmc.test, '{{ locked }}']
      ignore_errors: true

    - name: Set an asset tag
      community.general.xcc_redfish_command:
        <<: *redfish
        baseuri: xcc1.bmc.test
        category: Raw
        command: PatchResource
        resource_uri: /redfish/v1/Systems/1
        request_body: { AssetTag: rack1 }

    - name: Set a time zone with Dell's module
      dellemc.openmanage.idrac_attributes:
        <<: *idrac
        idrac_ip: '{{ item }}'
        idrac_attributes: { Time.1.Timezone: CET }
      loop: [idrac2.bmc.test, '{{ locked }}']
      ignore_errors: true

    - name: Subscribe to events
      dellemc.openmanage.redfish_event_subscription:
        <<: *redfish
        baseuri: idrac2.bmc.test
        destination: https://events.bmc.test/

    - name: Power on through a forwarded port
      dellemc.openmanage.redfish_powerstate:
        <<: *redfish
        baseuri: lab.bmc.test:8002
        reset_type: 'On'

    - name: Reach no iDRAC
      dellemc.openmanage.idrac_attributes:
        <<: *idrac
        idrac_ip: lab.bmc.test
        idrac_port: 8009
        idrac_attributes: { Time.1.Timezone: CET }
      ignore_unreachable: true

    - name: Log in
      dellemc.openmanage.idrac_session:
        <<: *redfish
        hostname: idrac1.bmc.test
