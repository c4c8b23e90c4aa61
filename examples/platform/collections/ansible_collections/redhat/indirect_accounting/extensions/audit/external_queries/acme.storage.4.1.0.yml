acme.storage.bucket:
  query: >-
    .bucket | select(. != null)
    | {name: .id, canonical_facts: {id: .id}, facts: {device_type: "object_storage"}}
