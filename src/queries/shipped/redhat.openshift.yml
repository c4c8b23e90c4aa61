# Red Hat's certified build of community.okd, with the same module names and version numbers.
same-as: community.okd
