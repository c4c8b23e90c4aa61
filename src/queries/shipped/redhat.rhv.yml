# Red Hat's certified build of ovirt.ovirt, with the same module names and version numbers.
same-as: ovirt.ovirt
