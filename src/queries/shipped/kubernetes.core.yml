# Workloads, cluster nodes and virtual machines count, each by its `uid`, which the server never gives twice: names
# repeat across namespaces and clusters. A Pod, ReplicaSet or Job with an owner is no node of its own.
# A cluster node's result does not say what it runs on, so it is given the commoner type.
versions: '>=2.4.0,<7.0.0'
facts: {platform: kubernetes}
defs:
  # With the API group, as custom resources use the same kind names.
  kinds: |
    def kinds: {
      "/Pod": "container", "/ReplicationController": "container", "apps/ReplicaSet": "container",
      "apps/Deployment": "container", "apps/StatefulSet": "container", "apps/DaemonSet": "container",
      "batch/CronJob": "container", "batch/Job": "container", "apps.openshift.io/DeploymentConfig": "container",
      "/Node": "virtual_machine", "kubevirt.io/VirtualMachine": "virtual_machine",
      "kubevirt.io/VirtualMachineInstance": "virtual_machine"
    };
  # k8s_taint spells the keys in snake case.
  group_kind: |
    def group_kind: "\((.apiVersion // .api_version | strings) | sub("/?[^/]*$"; ""))/\(.kind)";
  # A VirtualMachineInstance is one run of its VirtualMachine. A mirror pod is a part of its cluster node.
  counted: |
    def counted: objects | group_kind as $kind | (kinds[$kind] // empty) as $type | .metadata | objects
      | if $kind | test("/(Pod|ReplicationController|ReplicaSet|Job|VirtualMachineInstance)$") | not then .
        elif (.ownerReferences | length) > 0 then
          .ownerReferences[] | select($type == "virtual_machine" and group_kind == "kubevirt.io/VirtualMachine")
        else select(.annotations["kubernetes.io/config.mirror"] == null) end
      | {id: .uid, name, type: $type, bucket: "compute"};
  # A Status does not tell the owner, so the kinds that most often have one are left out.
  deleted: |
    def deleted: select(.kind == "Status" and .status == "Success") | .details | objects
      | {id: .uid, name, bucket: "compute", type: ({
          "apps/deployments": "container", "apps/statefulsets": "container", "apps/daemonsets": "container",
          "batch/cronjobs": "container", "apps.openshift.io/deploymentconfigs": "container",
          "/nodes": "virtual_machine", "kubevirt.io/virtualmachines": "virtual_machine"
        }["\(.group // "")/\(.kind)"] // empty)};
  # In check mode the server makes up a uid for a new object, but gives it no resourceVersion, unless the manifest has
  # one, which a real run refuses. Only a real run waits, so `duration` serves where `hidden_fields` hides the version.
  is_stored: |
    def is_stored($task; $manifests): .metadata.resourceVersion as $version
      | if $task.method != "create" and $task.method != "apply" or $task.duration != null then true
        elif $version == null then false
        else $task.method == "apply" and $task.changed == false or ($version | IN($manifests[]) | not) end;
  applied: |
    def applied:
      [.invocation.module_args.resource_definition? | tostring | scan("resourceVersion\\W+(\\d+)")[0]] as $given
      | (., (.result | objects | .results[]?)) | objects | . as $task
      | [.result] | flatten[] | objects | (., .items[]?) | objects | select(is_stored($task; $given))
      | (counted, deleted);
kinds:
  # Pods and Jobs are made anew all the time, and a workload that is deleted and made again has a new uid.
  object: {identity: '{uid: .id}', short-lived: true}
queries:
  - modules: [k8s, k8s_json_patch, k8s_service]
    find: {object: applied}
    sample:
      result: &deployment
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: web, namespace: shop, uid: 0b9c6a52-6f0e-4c1b-9d57-3e1f5a7c2d84, resourceVersion: '412'}
    blank:
      method: create
      result: *deployment
      invocation: {module_args: {resource_definition: *deployment}}
  # community.okd routes its k8s to the action plugin k8s_info, so those results come under this name too.
  - modules: [k8s_info]
    find: {object: '((.resources[]? | counted), applied)'}
    sample: {api_found: true, resources: [*deployment]}
  # Its own `results` has the same key as a loop's summary.
  - modules: [k8s_scale]
    find: {object: '(., (.results[]? | objects | select(has("ansible_loop_var") | not))) | .result | counted'}
    sample: {result: *deployment}
  - modules: [k8s_rollback]
    find: {object: '.rollback_info[]? | objects | .resources | counted'}
    sample: {rollback_info: [{changed: true, method: patch, resources: *deployment}]}
  - modules: [k8s_taint]
    find: {object: .result | counted}
    sample: {result: {api_version: v1, kind: Node, metadata: {name: worker, uid: 7d3e1c90-52ab-4f6e-8a14-c9b02e6f7a35}}}
ran:
  - versions: '>=2.4.0,<3.0.0'
    against: kube-apiserver 1.34
    modules: [k8s, k8s_info, k8s_json_patch, k8s_rollback, k8s_scale, k8s_taint]
  - versions: '>=6.0.0,<7.0.0'
    against: kube-apiserver 1.34
    modules: [k8s, k8s_info, k8s_json_patch, k8s_rollback, k8s_scale, k8s_taint]
documents:
  - modules: [k8s, k8s_scale]
    inline: [resource_definition, definition, inline]
    file: [src]
    template: [template]
    keys: {kind: kind, api_version|api|version: apiVersion}
tasks:
  - modules: [k8s_service]
    gives: no-node
    because: A Service does not count as a node; only workloads, cluster nodes and virtual machines count.
  - modules: [k8s_info]
    when: &mostly_owned
      kind: [Pod, pods, po, ReplicaSet, replicasets, rs, ReplicationController, replicationcontrollers, rc]
      api_version|api|version: [null, v1, apps/*]
    gives: varies
    because: &owned An object of this kind usually belongs to a workload, such as a Deployment, and counts as a node only if it has no owner.
  - modules: [k8s]
    when:
      state: absent
      kind: [ReplicaSet, replicasets, rs]
      api_version|api|version: [null, v1, apps/*]
    gives: unnamed
    because: The result of this removal does not say whether the object had an owner, so it is not counted.
    result: {changed: true, method: delete, result: {kind: Status, status: Success, details: {name: web, group: apps, kind: replicasets, uid: 0b9c6a52}}}
  # A task that has the object's manifest removes one that the project made.
  - modules: [k8s]
    when: {<<: *mostly_owned, state: absent, name|label_selectors|delete_all: '*'}
    gives: varies
    because: *owned
  # A module finds a kind by its plural and its short name too. Custom resources use these names in other groups.
  - modules: &by_kind [k8s, k8s_info, k8s_json_patch, k8s_scale]
    when:
      kind: [Pod, pods, po, ReplicationController, replicationcontrollers, rc, Node, nodes, 'no']
      api_version|api|version: [null, v1]
    gives: node
  - modules: *by_kind
    when:
      kind: [Deployment, deployments, deploy, StatefulSet, statefulsets, sts, DaemonSet, daemonsets, ds, ReplicaSet, replicasets, rs]
      api_version|api|version: [null, v1*, apps/*]
    gives: node
  - modules: *by_kind
    when: {kind: [Job, jobs, CronJob, cronjobs, cj], api_version|api|version: [null, v1*, batch/*]}
    gives: node
  - modules: *by_kind
    when: {kind: [DeploymentConfig, deploymentconfigs, dc], api_version|api|version: [null, v1, apps.openshift.io/*]}
    gives: node
  - modules: *by_kind
    when:
      kind: [VirtualMachine, virtualmachines, vm, vms, VirtualMachineInstance, virtualmachineinstances, vmi, vmis]
      api_version|api|version: [null, v1*, kubevirt.io/*]
    gives: node
  - modules: *by_kind
    when: {kind: '*'}
    gives: no-node
    because: Only workloads, cluster nodes and virtual machines count.
unnamed:
  - because: Its result holds only output, and does not name the pod.
    modules: [k8s_cp, k8s_exec, k8s_log]
  - because: Its result names the cluster node only in a sentence, without the uid by which it is counted.
    modules: [k8s_drain]
  - because: Its result names the release, but holds no uid of its workloads.
    modules: [helm, helm_info]
no-node:
  - because: It lists the APIs and the version of a cluster.
    modules: [k8s_cluster_info]
  - because: It edits a kubeconfig file, and connects to no cluster.
    modules: [kubeconfig]
