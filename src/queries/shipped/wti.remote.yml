# Each module calls the API of the console server or power switch itself, and no result says which of the two it is.
# Both give access to other equipment, so the nearest type is a gateway.
versions: '>=1.0.5,<2.0.0'
facts: {infra_type: private_cloud, platform: wti}
devices:
  - {modules: ['cpm_*'], options: [cpm_url], type: gateway, reached: has("msg") | not}
