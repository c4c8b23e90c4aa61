collections:
  - name: acme.cloud
    version: ">=2.0.0"
  - acme.dns
  - acme.fabric
  - acme.storage
