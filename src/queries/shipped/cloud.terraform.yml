# The `diff` of a run holds Terraform's whole state. A query for it would have to name each provider's resources exactly
# as that platform's own collection does, since two identities under one name lose all the nodes of a job.
versions: '>=4.0.0,<5.0.0'
unnamed:
  - because: Its result holds Terraform's state, and no query can give the resources in it the same names as their platforms' own modules do, so they could count twice.
    modules: [terraform]
no-node:
  - because: It only reads the outputs that Terraform has stored.
    modules: [terraform_output]
  - because: It moves a plan between a file and a variable.
    modules: [plan_stash]
