# A Cloud Volumes ONTAP system is named by the id of its working environment. What runs in AWS itself has AWS's id,
# as in amazon.aws.
versions: '>=21.22.0,<22.0.0'
facts: {infra_type: public_cloud, platform: netapp_cloudmanager}
kinds:
  environment: {type: file_storage}
  fsx: {type: file_storage}
  instance: {type: virtual_machine}
queries:
  - modules: [na_cloudmanager_cvo_aws, na_cloudmanager_cvo_azure, na_cloudmanager_cvo_gcp]
    find: {environment: '{id: .working_environment_id}'}
    sample: {changed: true, working_environment_id: VsaWorkingEnvironment-a1B2c3D4}
    blank: {changed: true, working_environment_id: null}
  - modules: [na_cloudmanager_info]
    find:
      environment: |
        .info | objects | .working_environments_info[]? | objects
        | (.vsaWorkingEnvironments, .azureVsaWorkingEnvironments, .gcpVsaWorkingEnvironments)[]? | objects
        | {id: .publicId, name}
    sample:
      info: {working_environments_info: [{vsaWorkingEnvironments: [{publicId: VsaWorkingEnvironment-a1B2c3D4}]}, null]}
  - modules: [na_cloudmanager_aws_fsx]
    find: {fsx: '{id: .working_environment_id}'}
    sample: {changed: true, working_environment_id: fs-0a1b2c3d4e5f60718}
  # A removal echoes the id that it was given, also if there is no such instance.
  - modules: [na_cloudmanager_connector_aws]
    find: {instance: 'select(.invocation.module_args.state == "present") | {id: .instance_id}'}
    sample: &connector {changed: true, instance_id: i-0a1b2c3d4e5f60718, invocation: {module_args: {state: present}}}
    blank: {changed: false, instance_id: i-0a1b2c3d4e5f60718, invocation: {module_args: {state: absent}}}
unnamed:
  - because: Its result does not name the system that it works on.
    modules:
      [na_cloudmanager_aggregate, na_cloudmanager_cifs_server, na_cloudmanager_snapmirror, na_cloudmanager_volume]
  - because: Its result has the id of the connector's registration, and not that of its virtual machine.
    modules: [na_cloudmanager_connector_azure, na_cloudmanager_connector_gcp]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules: [na_cloudmanager_nss_account]
tasks:
  - when: {state: absent}
    gives: unnamed
    because: The result of a removal does not show which resource was removed.
    result: {changed: true, working_environment_id: null}
  - modules: [na_cloudmanager_aws_fsx]
    gives: varies
    because: Its result names the file system only when the task makes or imports it.
  - modules: [na_cloudmanager_connector_aws]
    gives: invocation
    because: Only the task's arguments show that the task does not remove the resource.
    result: *connector
