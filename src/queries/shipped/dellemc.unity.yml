# The array can't be the node: `unispherehost` is no_log, so results hold a mask in its place.
# A volume is named by its WWN. All else has only an id such as fs_1, which repeats between arrays.
versions: '>=1.6.0,<3.0.0'
facts: {infra_type: private_cloud, platform: unity}
defs:
  lun: 'def lun: objects | {id: (.wwn | strings | ascii_downcase | gsub(":"; "") | select(test("^[0-9a-f]+$"))), name};'
kinds:
  volume: {type: block_storage, name: '"naa.\(.id)"', identity: '{wwn: .id}'}
queries:
  - modules: [volume]
    find: {volume: .volume_details | lun}
    sample:
      changed: true
      volume_details: &volume {id: sv_4, name: data, wwn: '60:06:01:60:1A:2B:3C:00:4D:5E:6F:70:81:92:A3:B4'}
    blank: {changed: true, volume_details: null}
  - modules: [info]
    lists: true
    find: {volume: '.Volumes[]? | lun'}
    sample: {changed: false, Volumes: [*volume]}
devices:
  - {modules: ['*'], options: [unispherehost]}
unnamed:
  - because: Its result hides the array's address, and the ids in it repeat between arrays.
    modules:
      [cifsserver, consistencygroup, filesystem, filesystem_snapshot, host, interface, nasserver, nfs, nfsserver,
       replication_session, smbshare, snapshot, snapshotschedule, storagepool, tree_quota, user_quota]
tasks:
  - modules: [volume]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the resource.
    result: {changed: true, volume_details: null}
  - {modules: [info], when: {gather_subset: vol}, gives: node}
  - modules: [info]
    gives: varies
    because: Its result hides the array's address, so it gives nodes only if `gather_subset` has `vol`.
