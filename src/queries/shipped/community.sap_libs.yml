versions: '>=1.4.1,<2.0.0'
no-node:
  - because: It works on the accounts, data or jobs inside an SAP system, which do not count as nodes.
    modules: [sap_company, sap_pyrfc, sap_snote, sap_task_list_execute, sap_user]
  - because: It runs SQL with the inventory host's own HANA client, and AWX counts that host already.
    modules: [sap_hdbsql]
