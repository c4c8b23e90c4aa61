acme.cloud.server:
  query: >-
    .server | select(. != null)
    | {name: .id, canonical_facts: {id: .id}, facts: {device_type: "virtual_machine"}}
acme.cloud.database:
  query: >-
    .database | select(. != null)
    | {name: .id, canonical_facts: {id: .id}, facts: {device_type: "database_relational"}}
