# The controller that runs examples/platform, as variables of infra.aap_configuration.
controller_execution_environments:
  - name: Cloud
    image: registry.example.org/ee/cloud:2.1

controller_projects:
  - name: Platform
    organization: Acme
    scm_type: git
    scm_url: https://git.example.org/acme/platform.git
    scm_branch: main
    default_environment: Cloud

controller_templates:
  - name: Provision
    project: Platform
    playbook: provision.yml
  - name: Everything
    project: Platform
    playbook: site.yml
