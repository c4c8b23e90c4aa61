# The array at `fa_url` is the node. Its volumes are parts of it, since the modules for snapshots, hosts and groups
# give only a volume's name, which repeats between arrays.
versions: '>=1.44.0,<2.0.0'
facts: {infra_type: private_cloud, platform: flasharray}
devices:
  - {modules: ['purefa_*'], options: [fa_url], type: block_storage}
tasks:
  - when: {fa_url: null}
    gives: unnamed
    because: The module takes the array's address from PUREFA_URL, and its result does not show it. Give it as fa_url.
    result: {changed: true, invocation: {module_args: {fa_url: null}}}
  # A member's name is no address, so counting it would give one array two names.
  - when: {context: '*'}
    gives: varies
    because: With `context` it may work on another array of the fleet, and the query counts only the one at fa_url.
