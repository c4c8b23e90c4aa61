# OpenManage Enterprise manages other devices, so its modules are left out.
devices:
  - {modules: [idrac_session], options: [hostname, idrac_ip]}
  - {modules: ['redfish_*', idrac_redfish_storage_controller], options: [baseuri]}
  - {modules: ['idrac_*', 'dellemc_*'], options: [idrac_ip]}
