- id: playgraph-check
  name: playgraph check
  description: Finds faults in Ansible content and its queries
  entry: playgraph check
  language: node
  files: \.(ya?ml|jq)$
  pass_filenames: false
- id: playgraph-scan
  name: playgraph scan
  description: Fails on the gate given in args, such as --baseline coverage.json
  entry: playgraph scan
  language: node
  files: \.ya?ml$
  pass_filenames: false
