# No result names the firewall, so the node is its address. Every module logs in first, also in check mode.
# The collection masks `provider.serial_number` as a secret, so a firewall behind Panorama has no name.
versions: '>=2.21.0,<4.0.0'
facts: {infra_type: private_cloud, platform: panos}
devices:
  - modules: ['panos_*']
    options: [provider.ip_address, ip_address]
    port: provider.port
    type: firewall
    # Some modules have a `msg` on success too. The first line leaves out what only Panorama takes.
    reached: >-
      all(.invocation.module_args | objects
          | .provider.serial_number?, .template, .template_stack, .device_group, .devicegroup; IN(null, "", "shared"))
      and (.changed == true or has("rule") or has("stdout_lines")
           or (.msg | IN(null, "done", "Done", "okey dokey", "BGP configuration successful.")))
    sample: {changed: false, msg: done}
    blank: {changed: false, msg: 'Failed connection: timed out'}
unnamed:
  - because: It works on Panorama and the firewalls behind it, and its result does not name them.
    modules: [panos_commit_panorama, panos_commit_push]
no-node:
  - because: It works on Panorama's groups, templates or keys, which do not count as nodes.
    modules: [panos_device_group, panos_template, panos_template_stack, panos_template_variable, panos_vm_auth_key]
  - because: It compares two saved snapshots, and connects to no device.
    modules: [panos_snapshot_report]
tasks:
  - when: {provider.serial_number: '*'}
    gives: unnamed
    because: It reaches a firewall through Panorama, and the module masks that firewall's serial number in its result.
    result:
      changed: true
      invocation:
        module_args: {provider: {ip_address: panorama.example.org, serial_number: VALUE_SPECIFIED_IN_NO_LOG_PARAMETER}}
  - when: {device_group|devicegroup: [null, '', shared], template: [null, ''], template_stack: [null, '']}
    gives: node
  - gives: unnamed
    because: It works on a device group or a template of Panorama, and its result does not name the firewalls there.
    result:
      changed: true
      invocation: {module_args: {provider: {ip_address: panorama.example.org}, device_group: branches}}
