same-as: ibm.storage_virtualize
versions: '>=1.12.0,<2.0.0'
