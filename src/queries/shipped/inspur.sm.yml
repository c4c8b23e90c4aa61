same-as: inspur.ispim
versions: '>=2.3.0,<3.0.0'
