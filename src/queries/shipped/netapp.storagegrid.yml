# The grid at `api_url` is the node. Its buckets are parts of it: they have only a name, which repeats between grids.
versions: '>=21.11.1,<22.0.0'
facts: {infra_type: private_cloud, platform: storagegrid}
devices:
  # Nearly every success has a `msg`, and the grid's reply or an empty `resp` beside it. A failure has neither.
  - modules: ['na_sg_grid_*', 'na_sg_org_*']
    options: [api_url]
    type: object_storage
    reached: |
      .changed == true or has("resp") or (has("msg") | not)
      or any(.msg | strings; test("^(Connection test successful|No changes would|(SNMP|Alert receiver) is disabled)"))
    sample: {changed: false, msg: '', resp: {name: logs}}
  # Here `api_url` is the installer of one appliance, which is not yet a part of a grid.
  - modules: ['na_sg_pge_*', na_sg_reset_node_to_pge]
    options: [api_url]
    type: bare_metal
    reached: .changed == true or has("resp") or (has("msg") | not)
    sample: {changed: false, msg: Installation already complete., resp: {}}
no-node:
  - because: It only logs in, or reports who is logged in.
    modules: [na_sg_grid_login]
