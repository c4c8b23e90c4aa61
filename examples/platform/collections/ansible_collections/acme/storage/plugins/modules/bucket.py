#!/usr/bin/python
DOCUMENTATION = r"""
module: bucket
short_description: Manage a bucket
options:
  name: {description: The name of the bucket., type: str, required: true}
  state: {description: Whether it should exist., type: str, choices: [present, absent], default: present}
"""
RETURN = r"""
bucket:
  description: The bucket.
  returned: success
  type: dict
  contains:
    id: {description: Its identifier., type: str, returned: always, sample: bucket-4f2a}
    name: {description: Its name., type: str, returned: always, sample: web-1}
"""
from ansible.module_utils.basic import AnsibleModule

module = AnsibleModule({"name": {"required": True}, "state": {"default": "present", "choices": ["present", "absent"]}})
module.exit_json(changed=False, bucket={"id": "bucket-" + module.params["name"], "name": module.params["name"]})
