# No module here gets a query. They run on an IPA server or client of the inventory, and edit its domain's directory.
versions: '>=1.0.0,<2.0.0'
unnamed:
  - because: Its result does not name the DNS zone.
    modules: [ipadnszone]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [ipaautomember, ipadelegation, ipagroup, ipahbacrule, ipahbacsvc, ipahbacsvcgroup, ipaidoverridegroup,
       ipaidoverrideuser, ipaidp, ipaidrange, ipaidview, ipapermission, ipaprivilege, ipapwpolicy, iparole,
       ipaselfservice, ipaservice, ipaservicedelegationrule, ipaservicedelegationtarget, ipasudocmd, ipasudocmdgroup,
       ipasudorule, ipasysaccount, ipatrust, ipauser]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules: [ipacert, ipavault]
  - because: It works on DNS records or forwarding; only a zone can be a node.
    modules: [ipadnsconfig, ipadnsforwardzone, ipadnsrecord]
  - because: It edits the directory's entries for machines, and does not reach those machines.
    modules: [ipahost, ipahostgroup, ipalocation, ipanetgroup, ipaserver, ipatopologysegment, ipatopologysuffix]
  - because: It works on the settings of a domain, which do not count as nodes.
    modules: [ipaautomountkey, ipaautomountlocation, ipaautomountmap, ipaconfig, ipapasskeyconfig]
  - because: It is a step of a role that sets up the inventory host, and AWX counts that host already.
    modules: ['ipabackup_*', 'ipaclient_*', 'ipareplica_*', 'ipaserver_*', 'ipasmartcard_*']
