# The device is the storage system. A module that also reaches a second one has that one's option first.
devices:
  - {modules: ['ibm_sv*'], options: [remote_clustername, clustername]}
