versions: '>=1.13.0,<4.0.0'
facts: {platform: windows}
devices:
  # Nothing tells whether the machine is virtual, and most are.
  - {modules: [psexec], options: [hostname], type: virtual_machine}
unnamed:
  # microsoft.ad counts a computer account as a machine.
  - because: Its result does not name the computer account. That of microsoft.ad.computer does.
    modules: [win_domain_computer]
no-node:
  - because: It works on a directory's accounts or other entries, which do not count as nodes.
    modules: [win_domain_group, win_domain_group_membership, win_domain_object_info, win_domain_ou, win_domain_user]
