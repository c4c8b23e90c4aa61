same-as: telekom_mms.icinga_director
versions: '>=1.33.1,<2.0.0'
