# The system at `clustername` is the node. Its volumes are parts of it, since their modules return only a message.
versions: '>=3.5.0,<4.0.0'
facts: {infra_type: private_cloud, platform: storage_virtualize}
defs:
  # Nearly every result has a `msg`. If nothing has changed, only its words show that the system answered.
  answered: |
    def answered: .changed == true or has("rc") or (has("msg") | not) or any(.msg | strings;
      test("already|not exist|no (license )?(modif|change)|check mode|same as old|not (a )?(thinclone|flashsystem)"
        + "|not ready|no restore|is in .* state|cannot be updated|modification is not|^ ?$"; "i"));
  system: |
    def system(name; domain): [name, domain | strings | select(. != "")] as $parts
      | select((name | type) == "string" and ($parts | all(test("NO_LOG_PARAMETER|[$*]") | not)))
      | {id: ($parts | join(".") | ascii_downcase)};
kinds:
  device: {type: block_storage, identity: '{address: .id}'}
queries:
  # The modules for partnerships and their certificates log in to a second system.
  - modules: ['ibm_sv*']
    lists: false
    find:
      device: |
        select(answered) | .invocation.module_args | objects
        | system(.clustername; .domain), system(.remote_clustername; .remote_domain)
    sample:
      changed: false
      msg: volume [data] already exists.
      invocation: &asked {module_args: {clustername: flash1, domain: example.org}}
    blank: {changed: false, msg: Failed to obtain access token, invocation: *asked}
devices:
  - {modules: ['ibm_sv*'], options: [remote_clustername, clustername]}
no-node:
  - because: It only logs in, or reports who is logged in.
    modules: [ibm_svc_auth]
