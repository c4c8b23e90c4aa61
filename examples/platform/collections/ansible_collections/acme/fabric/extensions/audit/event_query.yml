acme.fabric.*:
  query: >-
    .segment | select(. != null)
    | {name: .id, canonical_facts: {id: .id}, facts: {device_type: "subnet"}}
