# Most modules work on the inventory host, as their code shows. Those here reach a device or a controller by themselves.
# The Avi modules are the forerunners of vmware.alb, and name their nodes as that does.
versions: '>=5.0.0,<6.0.0'
extends: vmware.alb
facts: {platform: network}
devices:
  # With an instance, `nsip` is the management server that passes the call on. Only the instance's address counts,
  # since its name or id would make it a second node.
  - modules: ['netscaler_*']
    options: [instance_ip, instance_name, instance_id, nsip]
    type: load_balancer
    reached: >-
      (has("msg") | not)
      and all(.invocation.module_args | objects; .operation != "mas_login" and (.instance_name // .instance_id) == null)
  - {modules: ['a10_*'], options: [host], type: load_balancer, reached: has("msg") | not}
  - {modules: ['ig_*'], options: [client.address], port: client.port, type: firewall, reached: has("msg") | not}
queries:
  - modules: [avi_virtualservice]
    find: {virtual_service: stored}
    sample: {changed: true, obj: {uuid: virtualservice-3c1f7a52-9d04-4b6e-8a17-5e2d9c0b4f31, name: www}}
  - modules: [avi_serviceengine]
    find: {service_engine: stored}
    sample: {changed: false, obj: {uuid: se-7b2e4d90-1a6c-4f38-b5d2-0c9e8f7a6b32, name: se1}}
unnamed:
  - because: It works on a part of a virtual service, and its result does not name the service.
    modules: [avi_pool, avi_poolgroup, avi_vsvip]
  - because: It works on service engines or their networks, and its result does not name an engine by its id.
    modules: [avi_network, avi_serviceenginegroup, avi_vrfcontext]
  - because: It can send any request to the controller, so no query can tell what its result holds.
    modules: [avi_api_session, nuage_vspk]
  - because: It works on devices through a controller, and its result has no lasting id for them.
    modules: [bcf_switch, cv_server_provision, vdirect_commit, vdirect_runnable]
no-node:
  - because: It works on the inventory host, and AWX counts that host already.
    modules: [aireos_command, aruba_command, opx_cps, sros_command]
  - because: It works on profiles, policies, monitors or lists, which do not count as nodes.
    modules:
      ['avi_*policy', 'avi_*policyset', 'avi_*profile', avi_autoscalelaunchconfig, avi_errorpagebody,
       avi_hardwaresecuritymodulegroup, avi_healthmonitor, avi_ipaddrgroup, avi_microservicegroup, avi_prioritylabels,
       avi_sslkeyandcertificate, avi_stringgroup, avi_vsdatascriptset, bigmon_chain, bigmon_policy]
  - because: It works on DNS records or how they are answered, which do not count as nodes.
    modules: ['avi_gslb*']
  - because: It works on a controller's own accounts, settings, files or jobs, which do not count as nodes.
    modules:
      [avi_actiongroupconfig, 'avi_alert*', avi_api_version, 'avi_backup*', 'avi_cloud*', 'avi_cluster*',
       avi_controllerproperties, avi_role, avi_scheduler, avi_seproperties, avi_systemconfiguration, avi_tenant,
       'avi_user*', avi_webhook, iap_start_workflow, iap_token, vdirect_file]
tasks:
  - modules: ['netscaler_*']
    when: {operation: mas_login}
    gives: no-node
    because: It logs in to the management server.
    result: {changed: false, invocation: {module_args: {nsip: mas.example.org, operation: mas_login}}}
  - modules: ['netscaler_*']
    when: {instance_name|instance_id: '*'}
    gives: unnamed
    because: >-
      It gives the appliance's name or id on the management server, but appliances are counted by address, since only the address is the same in every task.
    result: {changed: true, invocation: {module_args: {nsip: mas.example.org, instance_name: adc1}}}
