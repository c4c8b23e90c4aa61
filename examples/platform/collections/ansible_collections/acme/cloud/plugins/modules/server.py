#!/usr/bin/python
DOCUMENTATION = r"""
module: server
short_description: Manage a virtual machine
options:
  name: {description: The name of the virtual machine., type: str, required: true}
  state: {description: Whether it should exist., type: str, choices: [present, absent], default: present}
"""
RETURN = r"""
server:
  description: The virtual machine.
  returned: success
  type: dict
  contains:
    id: {description: Its identifier., type: str, returned: always, sample: server-4f2a}
    name: {description: Its name., type: str, returned: always, sample: web-1}
"""
from ansible.module_utils.basic import AnsibleModule

module = AnsibleModule({"name": {"required": True}, "state": {"default": "present", "choices": ["present", "absent"]}})
module.exit_json(changed=False, server={"id": "server-" + module.params["name"], "name": module.params["name"]})
