# Its roles call the modules of awx.awx or ansible.controller. This is its only module.
no-node:
  - because: It compares a controller's settings with those in code, which do not count as nodes.
    modules: [controller_export_diff]
