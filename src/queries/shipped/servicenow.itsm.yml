versions: '>=2.15.1,<3.0.0'
no-node:
  - because: It works on tickets, requests or other records of ServiceNow, which do not count as nodes.
    modules: [api, api_info, 'attachment_*', 'catalog_request*', 'change_request*', 'incident*', 'problem*',
              'service_catalog*']
  - because: It works on ServiceNow's record of a device or service, and does not connect to the real one.
    modules: ['configuration_item*']
