# The array at `system` is the node. Its volumes and file systems are parts of it, since most of their results are
# only a message.
versions: '>=1.3.12,<2.0.0'
facts: {infra_type: private_cloud, platform: infinibox}
devices:
  - modules: ['infini_*']
    options: [system]
    type: block_storage
    # Every result has a `msg`. If nothing has changed, only its words show that the array answered.
    reached: |
      .changed == true or (has("msg") | not) or any(.msg | strings;
        (test("^(cannot|failed|infinibox|internal)"; "i") | not)
        and test("already|not exist|no (mapping )?change|unchanged|found|mapped|not altered|did not require"
          + "|logged in|^stats? for|^(file system( export)?|pool|snapshot|volume) updated"; "i"))
    sample: {changed: false, msg: Volume already absent}
    blank: {changed: false, msg: Infinibox authentication failed. Check connectivity.}
no-node:
  - because: It works on a monitoring server's list of arrays, and leaves the arrays as they are.
    modules: [infini_infinimetrics]
