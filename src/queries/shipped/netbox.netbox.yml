versions: '>=3.13.0,<4.0.0'
no-node:
  - because: It works on NetBox's record of a device or network, and does not connect to the real one.
    modules: ['netbox_*']
