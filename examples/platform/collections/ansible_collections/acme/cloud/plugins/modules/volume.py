#!/usr/bin/python
DOCUMENTATION = r"""
module: volume
short_description: Manage a block storage volume
options:
  name: {description: The name of the block storage volume., type: str, required: true}
  state: {description: Whether it should exist., type: str, choices: [present, absent], default: present}
"""
RETURN = r"""
volume:
  description: The block storage volume.
  returned: success
  type: dict
  contains:
    id: {description: Its identifier., type: str, returned: always, sample: volume-4f2a}
    name: {description: Its name., type: str, returned: always, sample: web-1}
"""
from ansible.module_utils.basic import AnsibleModule

module = AnsibleModule({"name": {"required": True}, "state": {"default": "present", "choices": ["present", "absent"]}})
module.exit_json(changed=False, volume={"id": "volume-" + module.params["name"], "name": module.params["name"]})
