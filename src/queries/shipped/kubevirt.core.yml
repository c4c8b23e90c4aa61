# Virtual machines count by `uid`, as they do through kubernetes.core.
versions: '>=1.0.0,<3.0.0'
extends: kubernetes.core
kinds:
  # Unlike a pod, a virtual machine lasts.
  object: {identity: '{uid: .id}'}
queries:
  - modules: [kubevirt_vm]
    find: {object: applied}
    sample:
      method: create
      result:
        results:
          - method: create
            result: &vm
              apiVersion: kubevirt.io/v1
              kind: VirtualMachine
              metadata: {name: db, uid: &uid 5f2a8d17-c3e4-4b09-a6d1-84e7b0c95f23, resourceVersion: '518'}
  - modules: [kubevirt_vm_info]
    find: {object: '.resources[]? | counted'}
    sample: {api_found: true, resources: [*vm]}
  - modules: [kubevirt_vmi_info]
    find: {object: '.resources[]? | counted'}
    sample:
      api_found: true
      resources:
        - apiVersion: kubevirt.io/v1
          kind: VirtualMachineInstance
          metadata:
            name: db
            uid: e41b7c06-9a58-4d32-b7f0-2c6d13a8e94b
            ownerReferences: [{apiVersion: kubevirt.io/v1, kind: VirtualMachine, name: db, uid: *uid, controller: true}]
ran:
  - versions: '>=2.3.0,<3.0.0'
    against: kube-apiserver 1.34, with stand-in definitions of the kinds and no KubeVirt
    modules: [kubevirt_vm, kubevirt_vm_info]
