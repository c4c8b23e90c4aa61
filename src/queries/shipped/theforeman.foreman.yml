# Hosts are the nodes. One counts by its full name, by which every module finds it: its number repeats between servers.
# It is a virtual machine if the result shows a compute resource or a hypervisor's model, and otherwise bare metal.
versions: '>=3.0.0,<7.0.0'
facts: {platform: foreman}
defs:
  returned: |
    def returned(keys): [keys] | flatten[] | objects;
  is_virtual: |
    def is_virtual: .compute_resource_id != null
      or (.model_name // "" | tostring | test("virtual|vmware|kvm|qemu|q35|i440fx|domU|openstack"; "i"));
  # In check mode, a host that is yet to be made has the number -1.
  machine: |
    def machine: select(.id | numbers > 0)
      | {id: (.name | strings | ascii_downcase), type: (if is_virtual then "virtual_machine" else "bare_metal" end)}
      | .bucket = "compute";
  # Only a failure has a `msg`. A number in place of a name does not say which host it is.
  asked: |
    def asked(option): select(.msg == null) | .invocation.module_args | objects
      | {id: (option | strings | select(test("\\D")) | ascii_downcase), bucket: "compute"};
kinds:
  host: {name: '"foreman:\(.id)"[-255:]', identity: '{foreman_fqdn: .id}'}
queries:
  # A deleted host is only in the diff.
  - modules: [host]
    find:
      host: returned((.entity | objects | .hosts[0]) // (.diff | objects | .before | objects | .hosts)) | machine
    sample: {entity: {hosts: [&host {id: 7, name: web.example.org, certname: web.example.org, compute_resource_id: 1}]}}
  - modules: [host_info]
    find: {host: 'returned(.host, .hosts) | machine'}
    sample: {hosts: [*host]}
  # It lists any kind of record and does not return which. Only hosts have a certname.
  - modules: [resource_info]
    find: {host: returned(.resources) | select(has("certname")) | machine}
    sample: {resources: [*host]}
  - modules: [job_invocation]
    find: {host: 'returned(.entity | objects | .job_invocations) | .targeting.hosts[]? | objects | machine'}
    sample: {entity: {job_invocations: [{id: 3, targeting: {hosts: [{id: 7, name: web.example.org}]}}]}}
  - modules: [host_power]
    type: bare_metal
    find: {host: asked(.name)}
    sample: {power_state: 'on', invocation: {module_args: {name: web.example.org, state: state}}}
  - modules: [host_errata_info]
    type: bare_metal
    find: {host: asked(.host)}
    sample: {host_errata: [], invocation: {module_args: {host: web.example.org}}}
  - modules: [snapshot, snapshot_info]
    type: virtual_machine
    find: {host: asked(.host)}
    sample: {changed: false, invocation: {module_args: {host: web.example.org, name: before-upgrade}}}
ran:
  - versions: '>=4.3.0,<7.0.0'
    against: &recorded exchanges with real Foreman servers that the collection's tests recorded
    modules: [host]
  - {versions: '>=4.3.0,<5.0.0', against: *recorded, modules: [snapshot]}
  - {versions: '>=3.11.0,<7.0.0', against: *recorded, modules: [host_info]}
  - versions: '>=6.0.0,<7.0.0'
    against: *recorded
    modules: [host_errata_info, host_power, job_invocation, resource_info, snapshot_info]
no-node:
  - because: It works on accounts or permissions, which do not count as nodes.
    modules: [auth_source_ldap, external_usergroup, organization, organization_info, role, scc_account, user, usergroup]
  - because: It works on keys, certificates or secrets, which do not count as nodes.
    modules: [activation_key, content_credential, registration_command]
  - because: It works on settings that Foreman gives to the hosts that it installs, and creates no real network, zone or realm.
    modules: [domain, domain_info, realm, subnet, subnet_info]
  - because: It works on Foreman's record of another server, and does not change that server.
    modules: [compute_resource, http_proxy, smart_proxy, smart_proxy_refresh]
  - because: It works on a group or place, which only holds hosts or their defaults.
    modules: [config_group, host_collection, hostgroup, hostgroup_info, location]
  - because: It works on an image, template or rule from which hosts are made.
    modules:
      [architecture, compute_attribute, compute_profile, discovery_rule, hardware_model, image, installation_medium,
       operatingsystem, os_default_template, partition_table, provisioning_template, templates_import]
  - because: It works on the jobs, content or settings of a server, which do not count as nodes.
    modules:
      [bookmark, content_export_info, content_export_library, content_export_repository, content_export_version,
       content_import_info, content_import_library, content_import_repository, content_import_version, content_upload,
       content_view, content_view_filter, content_view_filter_info, content_view_filter_rule,
       content_view_filter_rule_info, content_view_history_info, content_view_info, content_view_version,
       content_view_version_info, flatpak_remote, flatpak_remote_repository_mirror, flatpak_remote_scan,
       global_parameter, job_template, lifecycle_environment, product, puppet_environment, puppetclasses_import,
       redhat_manifest, repository, repository_info, repository_set, repository_set_info, repository_sync, scap_content,
       scap_tailoring_file, scc_product, setting, setting_info, smart_class_parameter,
       smart_class_parameter_override_value, status_info, subscription_info, subscription_manifest, sync_plan,
       wait_for_task, webhook]
tasks:
  - modules: [host_power]
    gives: invocation
    because: &asked Only the task's arguments name the host.
    result: {changed: true, invocation: {module_args: {name: web.example.org}}}
  - modules: [host_errata_info, snapshot, snapshot_info]
    gives: invocation
    because: *asked
    result: {changed: false, invocation: {module_args: {host: web.example.org}}}
  - {modules: [resource_info], when: {resource: hosts}, gives: node}
  - modules: [resource_info]
    when:
      resource:
        [activation_keys, architectures, 'auth_source*', bookmarks, common_parameters, compute_profiles,
         compute_resources, content_credentials, 'content_view*', domains, environments, host_collections, hostgroups,
         http_proxies, job_templates, lifecycle_environments, locations, media, models, operatingsystems,
         organizations, products, provisioning_templates, ptables, realms, repositories, repository_sets, roles,
         settings, smart_proxies, subnets, subscriptions, sync_plans, usergroups, users]
    gives: no-node
    because: It lists records other than hosts.
    result: {changed: false, resources: [{id: 5, name: Example}]}
  - modules: [resource_info]
    gives: varies
    because: The query counts only records of hosts, and the records that this task lists may or may not be about hosts.
