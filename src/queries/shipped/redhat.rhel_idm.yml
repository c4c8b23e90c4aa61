# Red Hat's certified build of freeipa.ansible_freeipa, with the same module names and version numbers.
same-as: freeipa.ansible_freeipa
