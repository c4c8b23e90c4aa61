# Red Hat's certified build of kubevirt.core, with the same module names and version numbers.
same-as: kubevirt.core
