# Red Hat's certified build of awx.awx, with the same module names. Its versions are automation controller's.
same-as: awx.awx
versions: '>=4.0.0,<5.0.0'
