# The other modules reach the inventory host through its connection.
# The port is no part of the name, since one router has the API on two ports, with and without TLS.
versions: '>=2.8.0,<4.0.0'
facts: {infra_type: private_cloud, platform: routeros}
devices:
  # The module `api` gives the router's answer, good or bad, as a list in `msg`. A failure to connect is a text.
  - modules: [api, 'api_*']
    options: [hostname]
    type: router
    reached: .msg | type != "string"
    sample: {changed: false, msg: [{name: ether1}]}
    blank: {changed: false, msg: 'Error while connecting: timed out'}
