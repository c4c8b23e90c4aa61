no-node:
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [vcenter_domain_user_group_info, vmware_local_role_info, vmware_local_role_manager, vmware_local_user_info,
       vmware_local_user_manager, vmware_object_role_permission, vmware_object_role_permission_info]
  - because: It defines tags or attributes, which are no nodes.
    modules:
      [vmware_category, vmware_category_info, vmware_custom_attribute, vmware_guest_custom_attribute_defs,
       vmware_tag, vmware_tag_info]
  - because: It reads a catalogue of what is on offer.
    modules: [vmware_guest_customization_info, vmware_vm_config_option]
