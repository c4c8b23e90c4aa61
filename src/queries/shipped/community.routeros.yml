# The other modules reach the inventory host through its connection.
devices:
  - {modules: [api, 'api_*'], options: [hostname]}
