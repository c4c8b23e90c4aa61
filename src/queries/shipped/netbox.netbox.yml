versions: '>=3.13.0,<4.0.0'
no-node:
  - because: It works on NetBox's record of a device or network, and reaches none.
    modules: ['netbox_*']
