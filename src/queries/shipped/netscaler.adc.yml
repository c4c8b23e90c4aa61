# No result names the appliance, so the node is its address. With a managed instance, `nsip` is the console that passes
# the call on, and only the instance's address counts: its name or id would make it a second node.
versions: '>=2.5.0,<3.0.0'
facts: {infra_type: private_cloud, platform: netscaler}
devices:
  - modules: ['*']
    options: [managed_netscaler_instance_ip, managed_netscaler_instance_name, managed_netscaler_instance_id, nsip]
    type: load_balancer
    # In check mode a module does not log in, and takes no answer for a missing object. Only its log shows that.
    reached: >-
      (has("msg") | not)
      and all(.invocation.module_args | objects
              | .managed_netscaler_instance_name, .managed_netscaler_instance_id; IN(null, ""))
      and ([.loglines[]?] | index("ERROR: Failed to get NetScaler version") == null
           or any(strings | startswith("INFO: Login successful")))
    sample: {changed: false, loglines: ['INFO: NetScaler version: 14.1-25.53']}
    blank: {changed: true, loglines: ['ERROR: Failed to get NetScaler version']}
no-node:
  - because: It opens or closes a session.
    modules: [login, logout]
tasks:
  - when: {managed_netscaler_instance_name: [null, ''], managed_netscaler_instance_id: [null, '']}
    gives: node
  - gives: unnamed
    because: It gives the appliance's name or id in NetScaler Console, but appliances are counted by address, since only the address is the same in every task.
    result: {changed: true, invocation: {module_args: {nsip: adm.example.org, managed_netscaler_instance_name: adc1}}}
