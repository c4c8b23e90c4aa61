# A domain counts by its name: only two commands give its UUID, and no result says which hypervisor it is on. So domains
# of one name on two hypervisors are one node. Many results name nothing, and count only where they hold `invocation`.
versions: '>=1.2.0,<3.0.0'
facts: {infra_type: private_cloud, platform: libvirt}
defs:
  name_in_xml: |
    def name_in_xml: strings | capture("^\\s*(<\\?xml[^>]*>\\s*)?<domain[^>]*>\\s*<name>(?<name>[^<&]+)</name>").name;
  # The command `info` gives each domain under its name.
  listed: |
    def listed: .list_vms[]?, .created, (.get_xml, (.diff | objects | .before) | name_in_xml),
      (to_entries[] | select(.value | objects | has("nrVirtCpu")) | .key);
  # Only a failure has a text as its `msg`.
  asked: |
    def asked: select(.msg | type != "string") | .invocation.module_args | objects | select(.command != "list_vms");
  # Xen lists its own host as Domain-0.
  domains: |
    def domains(names): [names | strings] | unique[] | select(. != "Domain-0") | {id: .};
kinds:
  domain: {type: virtual_machine, name: '"libvirt:\(.id)"[-255:]', identity: '{libvirt_domain: .id}', local: true}
installation: {called: hypervisor, options: [uri]}
queries:
  # Check mode came with 1.4.0. In it, `create`, `destroy` and the like succeed without looking for the domain, and
  # nothing tells that from a real run, so they are left out.
  - modules: [virt]
    versions: '>=1.4.0,<3.0.0'
    find:
      domain: |
        domains(listed, (. as $result | asked
          | if .command == "define" then select($result.diff == null) | .xml | name_in_xml
            elif .command == "undefine" then select($result.changed) | .name
            else select(.state != null or .autostart != null
              or (.command | IN("status", "uuid", "get_interfaces", "get_ifaddresses"))) | .name end))
    sample: {list_vms: [web, db]}
  - modules: [virt]
    versions: '>=1.2.0,<1.4.0'
    find:
      domain: |
        domains(listed, (asked | if .command == "define" then .xml | name_in_xml
          else select(.command | IN("freemem", "info", "nodeinfo", "virttype") | not) | .name end))
    sample: {list_vms: [web, db]}
  # A dry run says "created" too. Only `commands`, which came with 2.2.0, tells it from a real one.
  - modules: [virt_install, virt_cloud_instance]
    versions: '>=2.0.0,<3.0.0'
    find:
      domain: |
        domains((.message | strings | capture("^virtual machine '(?<name>.+)' already exists$").name),
          (select(.commands | arrays | length > 0 and all(test(" --dry-run( |$)") | not))
            | .msg | strings | capture("^virtual machine '(?<name>.+)' created successfully$").name),
          (select(.changed) | asked | select(.state == "absent") | .name))
    sample: {changed: false, message: "virtual machine 'web' already exists", commands: []}
ran:
  - versions: '>=1.2.0,<1.3.0'
    against: the test driver of libvirt 9.0
    modules: [virt]
  - versions: '>=2.4.0,<3.0.0'
    against: the test driver of libvirt 9.0
    modules: [virt, virt_install]
tasks:
  - {modules: [virt], when: {command: [list_vms, info]}, gives: node}
  - {modules: [virt], when: {command: get_xml, state: null}, gives: node}
  - modules: [virt]
    when: {state: '*'}
    gives: invocation
    because: &asked Only the task's arguments name the domain.
    result: {changed: true, msg: 0, invocation: {module_args: {name: web, state: running}}}
  - modules: [virt]
    when: {command: define}
    gives: node
  - modules: [virt]
    when: {command: [freemem, nodeinfo, virttype]}
    gives: no-node
    because: It only reads information about the hypervisor itself.
    result: {virttype: QEMU, invocation: {module_args: {command: virttype}}}
  - modules: [virt]
    when: {autostart: '*'}
    gives: invocation
    because: *asked
    result: {changed: true, invocation: {module_args: {name: web, autostart: true}}}
  - modules: [virt]
    versions: '>=1.4.0'
    when: {command: [create, start, stop, shutdown, destroy, pause, unpause]}
    gives: unnamed
    because: The result of this command does not show that the domain exists. Use `state` instead of `command` to get a result that does.
    result: {changed: true, start: 0, invocation: {module_args: {name: web, command: start}}}
  - modules: [virt]
    when: {command: '*'}
    gives: invocation
    because: *asked
    result: {status: running, invocation: {module_args: {name: web, command: status}}}
  - modules: [virt_install, virt_cloud_instance]
    when: {state: absent}
    gives: invocation
    because: *asked
    result: {changed: true, invocation: {module_args: {name: web, state: absent}}}
