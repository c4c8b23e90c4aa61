# A virtual service is the load balancer, and a service engine is the appliance that runs it. The controller is no node.
# A module gives the stored object as `obj`, null if check mode would make it, and what it removed as `old_obj`.
versions: '>=30.2.0,<31.0.0'
facts: {infra_type: private_cloud, platform: avi}
defs:
  stored: 'def stored: first(.obj, .old_obj | objects) | {id: .uuid, name};'
kinds:
  virtual_service: {type: load_balancer}
  service_engine: {type: load_balancer}
queries:
  - modules: [avi_virtualservice]
    find: {virtual_service: stored}
    sample: {changed: true, obj: {uuid: virtualservice-3c1f7a52-9d04-4b6e-8a17-5e2d9c0b4f31, name: www}}
    blank: {changed: true, obj: null, old_obj: null}
  - modules: [avi_serviceengine]
    find: {service_engine: stored}
    sample: {changed: true, obj: null, old_obj: {uuid: se-7b2e4d90-1a6c-4f38-b5d2-0c9e8f7a6b32, name: se1}}
unnamed:
  - because: It works on a part of a virtual service, and its result does not name the service.
    modules: [avi_pool, avi_poolgroup, avi_vsgs, avi_vsvip]
  - because: It works on service engines or their networks, and its result does not name an engine by its id.
    modules:
      [avi_network, avi_networkservice, avi_nsxtsegmentruntime, 'avi_serviceenginegroup*', avi_update_se_data_vnics,
       avi_vrfcontext, deploy_se, verify_se]
  - because: It deploys a controller's virtual machine, and its result does not name that machine by an id.
    modules: [avi_deploy_controller]
  - because: It can send any request to the controller, so no query can tell what its result holds.
    modules: [avi_api_session, avi_saml_api_session]
no-node:
  - because: It works on profiles, policies, monitors or lists, which do not count as nodes.
    modules:
      ['avi_*policy', 'avi_*policyset', 'avi_*profile', avi_autoscalelaunchconfig, 'avi_bot*', avi_errorpagebody,
       avi_geodb, avi_hardwaresecuritymodulegroup, avi_healthmonitor, avi_ipaddrgroup, avi_ipreputationdb,
       avi_labelgroup, avi_microservicegroup, avi_pingaccessagent, avi_prioritylabels, avi_protocolparser,
       avi_sslkeyandcertificate, avi_stringgroup, avi_vsdatascriptset, 'avi_waf*']
  - because: It works on DNS records or how they are answered, which do not count as nodes.
    modules: [avi_dynamicdnsrecord, 'avi_gslb*']
  - because: It works on the controller's own accounts, settings, files or state, which do not count as nodes.
    modules:
      [avi_actiongroupconfig, 'avi_albservices*', 'avi_alert*', avi_api_fileservice, avi_api_image, avi_api_version,
       avi_availabilityzone, 'avi_backup*', avi_bootstrap_controller, 'avi_cloud*', 'avi_cluster*', 'avi_controller*',
       avi_federationcheckpoint, avi_fileobject, avi_image, avi_inventoryfaultconfig, 'avi_license*',
       avi_memorybalancerrequest, avi_pulse_registration, avi_role, avi_scheduler, avi_securitymanagerdata,
       avi_seproperties, avi_siteversion, 'avi_statediff*', 'avi_system*', 'avi_tenant*', 'avi_testsedatastore*',
       'avi_upgradestatus*', 'avi_user*', avi_vcenterserver, avi_webapput, avi_webhook]
