# Workloads count by `uid`, as they do through kubernetes.core. The registry counts by its public host name, as its
# internal one is the same in every cluster.
versions: '>=2.3.0,<7.0.0'
extends: kubernetes.core
kinds:
  registry: {type: container_registry, identity: '{registry: .id}'}
queries:
  - modules: [k8s, openshift_process, openshift_route]
    find: {object: applied}
    sample:
      method: create
      result:
        apiVersion: apps.openshift.io/v1
        kind: DeploymentConfig
        metadata: {name: web, namespace: shop, uid: 9c47e2b1-0d6a-4e85-b3f9-61a5d8c07e42, resourceVersion: '733'}
  - modules: [openshift_registry_info]
    find: {registry: '{id: .public_hostname}'}
    sample:
      internal_hostname: image-registry.openshift-image-registry.svc:5000
      public_hostname: default-route-openshift-image-registry.apps.example.com
ran:
  - versions: '>=2.3.0,<3.0.0'
    against: kube-apiserver 1.34
    modules: [k8s]
  - versions: '>=6.0.0,<7.0.0'
    against: kube-apiserver 1.34
    modules: [k8s]
no-node:
  - because: It only logs in, or reports who is logged in.
    modules: [openshift_auth]
  - because: It works on groups or permissions, which do not count as nodes.
    modules: [openshift_adm_groups_sync, openshift_adm_prune_auth]
  - because: It works on images or their builds, which are not workloads.
    modules: [openshift_adm_prune_builds, openshift_adm_prune_images, openshift_build, openshift_import_image]
  - because: It deletes old revisions that run no pods.
    modules: [openshift_adm_prune_deployments]
  - because: It updates the references in TemplateInstances, which are not workloads.
    modules: [openshift_adm_migrate_template_instances]
tasks:
  - modules: [openshift_route]
    gives: no-node
    because: A Route does not count as a node; only workloads, cluster nodes and virtual machines count.
  - modules: [openshift_process]
    when: {state: [null, rendered]}
    gives: no-node
    because: It only renders the template, and makes nothing.
  - modules: [openshift_process]
    gives: varies
    because: It counts only if the template holds a workload.
