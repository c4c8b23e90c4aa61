# An LXC container has only a name, and no result says which host it is on. So those of one name on two hosts are one
# node.
versions: '>=6.6.0,<15.0.0'
facts: {platform: lxc}
kinds:
  lxc: {type: container, name: '"lxc:\(.id)"[-255:]', identity: '{lxc_container: .id}'}
queries:
  # A container that is absent was there only if the task changed something.
  - modules: [lxc_container]
    find:
      lxc: |
        .changed as $changed | .lxc_container | objects
        | select(has("init_pid") and (.state != "absent" or $changed == true)) | {id: .name}
    sample: {changed: true, lxc_container: {name: web, state: running, init_pid: 4242, interfaces: [lo], ips: []}}
ran:
  - {versions: '>=14.0.0,<15.0.0', against: LXC 5.0, modules: [lxc_container]}
unnamed:
  - because: Its result does not name the instance.
    modules: [lxd_container]
no-node:
  - because: It sends a message.
    modules:
      [campfire, cisco_webex, discord, google_chat, grove, irc, jabber, logentries_msg, mail, matrix, mattermost,
       mqtt, nexmo, office_365_connector_card, pushover, rocketchat, sendgrid, slack, syslogger, telegram, twilio]
  - because: It works on DNS records; only their zone can be a node.
    modules: [nsupdate]
  - because: It works on accounts or permissions, which are no nodes.
    modules:
      [gitlab_group_members, gitlab_project_members, gitlab_user, ipa_group, ipa_hbacrule, ipa_pwpolicy, ipa_role,
       ipa_sudocmd, ipa_sudocmdgroup, ipa_sudorule, ipa_user, keycloak_group, keycloak_role,
       keycloak_user_federation, keycloak_user_rolemapping]
  - because: It works on the jobs, content or settings of a server, which are no nodes.
    modules:
      [gitlab_branch, gitlab_group, gitlab_group_variable, gitlab_hook, gitlab_project, gitlab_project_variable,
       jenkins_build, jenkins_build_info, jenkins_credential, jenkins_job, jenkins_job_info]
devices:
  - {modules: ['redfish_*', '*_redfish_*', 'ocapi_*'], options: [baseuri]}
  - {modules: [hpilo_boot, hpilo_info, snmp_facts], options: [host]}
  - {modules: [ipmi_boot, ipmi_power], options: [name]}
  - {modules: [imc_rest], options: [hostname, host, ip]}
