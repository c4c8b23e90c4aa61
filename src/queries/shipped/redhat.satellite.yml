# Red Hat's certified build of theforeman.foreman, with the same module names and version numbers.
same-as: theforeman.foreman
