# The `diff` of a run holds Terraform's whole state. A query for it would have to name each provider's resources exactly
# as that platform's own collection does, since two identities under one name lose all the nodes of a job.
versions: '>=4.0.0,<5.0.0'
unnamed:
  - because: Its result holds Terraform's state, whose resources no query names as their platforms' own modules do.
    modules: [terraform]
no-node:
  - because: It only reads the outputs that Terraform has stored.
    modules: [terraform_output]
  - because: It moves a plan between a file and a variable.
    modules: [plan_stash]
