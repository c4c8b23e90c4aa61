#!/usr/bin/python
DOCUMENTATION = r"""
module: vlan
short_description: Manage a VLAN
options:
  name: {description: The name of the VLAN., type: str, required: true}
  state: {description: Whether it should exist., type: str, choices: [present, absent], default: present}
"""
RETURN = r"""
segment:
  description: The VLAN.
  returned: success
  type: dict
  contains:
    id: {description: Its identifier., type: str, returned: always, sample: segment-4f2a}
    name: {description: Its name., type: str, returned: always, sample: web-1}
"""
from ansible.module_utils.basic import AnsibleModule

module = AnsibleModule({"name": {"required": True}, "state": {"default": "present", "choices": ["present", "absent"]}})
module.exit_json(changed=False, segment={"id": "segment-" + module.params["name"], "name": module.params["name"]})
