# The array at `fb_url` is the node. Its file systems and buckets are parts of it, since the modules that make them
# return no id.
versions: '>=1.27.0,<2.0.0'
facts: {infra_type: private_cloud, platform: flashblade}
devices:
  - {modules: ['purefb_*'], options: [fb_url], type: file_storage}
tasks:
  - when: {fb_url: null}
    gives: unnamed
    because: The module takes the array's address from PUREFB_URL, and its result does not show it. Give it as fb_url.
    result: {changed: true, invocation: {module_args: {fb_url: null}}}
  # A member's name is no address, so counting it would give one array two names.
  - when: {context: '*'}
    gives: varies
    because: With `context` it may work on another array of the fleet, and the query counts only the one at fb_url.
