# No module here gets a query. They edit the content and accounts of one automation hub. The lists also have the modules
# that only its community builds had.
versions: '>=1.0.0,<2.0.0'
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules: [ah_group, ah_group_perm, ah_role, ah_token, ah_user, group_roles]
  - because: It works on the collections or images that a hub holds, which do not count as nodes.
    modules:
      [ah_approval, ah_collection, ah_collection_upload, ah_ee_image, ah_ee_namespace, ah_ee_repository,
       ah_ee_repository_sync, ah_namespace, ah_repository, ah_repository_sync, collection_repository,
       collection_repository_sync]
  - because: It works on a hub's record of another server, or copies content from it, and does not change that server.
    modules: [ah_ee_registry, ah_ee_registry_index, ah_ee_registry_sync, collection_remote]
  - because: It packs a collection into a file, and connects to no server.
    modules: [ah_build]
