# Containers and pods count by their full id, as names repeat across hosts. One that is made anew has a new id, and is
# a new node. A container in a pod, such as its infra container, counts as that pod.
# A container that has ended counts only for a task that is about it, since hosts pile up such remains of past runs.
versions: '>=1.10.0,<2.0.0'
facts: {platform: podman}
defs:
  full_id: |
    def full_id: strings | select(test("^[0-9a-f]{64}$"));
  # A service container only stands for the pods of a Kubernetes file before systemd.
  inspected: |
    def inspected: objects | select(.IsService != true) | if (.Pod // "") == "" then {id: .Id, name: .Name} else {id: .Pod} end;
  # Podman prints ids under headings.
  under: |
    def under($heading): foreach (.[] | strings) as $line ({};
      if [$line | full_id] == [] then {heading: $line} else .id = $line end;
      select(.heading // "" | test($heading)) | {id});
kinds:
  container: {type: container, short-lived: true}
queries:
  - modules: [podman_container]
    find: {container: .container | inspected}
    sample:
      container: &container {Id: 38dc3dd5bf4292fff4a5a20cd027d4745857d45e5116464d86843a7a3b919c45, Name: web, Pod: ''}
  - modules: [podman_containers]
    find: {container: '[.containers[]? | inspected] | unique_by(.id)[]'}
    sample: {containers: [*container]}
  # Without a name it lists all that the host has. Where results lack the arguments, a list of one stands for a name.
  - modules: [podman_container_info]
    find:
      container: |
        (if .invocation then (.invocation.module_args.name | length) > 0 else (.containers | length) == 1 end) as $named
        | [.containers[]? | objects
          | select($named or (.Pod // "") != "" or ("\(.State.Status?)" | test("^(exited|stopped|removing)$") | not))
          | inspected] | unique_by(.id)[]
    sample: {containers: [*container]}
    blank: {containers: [{<<: *container, State: {Status: exited}}], invocation: {module_args: {name: null}}}
  - modules: [podman_pod]
    find: {container: .pod | inspected}
    sample: {pod: &pod {Id: 6b1f0e7a94c2d85e3f7a10b6c49d2e58a7f3c0d19e6b4a25f8c7d30e1a9b5c64, Name: shop}}
  - modules: [podman_pod_info]
    find: {container: '.pods[]? | inspected'}
    sample: {pods: [*pod]}
  - modules: [podman_play]
    find: {container: '[.stdout | strings | split("\n") | under("^Pod(s stopped|s removed)?:$")] | unique[]'}
    sample:
      stdout: |
        Pod:
        6b1f0e7a94c2d85e3f7a10b6c49d2e58a7f3c0d19e6b4a25f8c7d30e1a9b5c64
        Container:
        38dc3dd5bf4292fff4a5a20cd027d4745857d45e5116464d86843a7a3b919c45
ran:
  - versions: '>=1.10.0,<2.0.0'
    against: Podman 4.3
    modules: [podman_container, podman_container_info, podman_containers, podman_play, podman_pod, podman_pod_info]
unnamed:
  - because: Its result does not hold the id of the container or pod.
    modules: [podman_container_copy, podman_container_exec, podman_export, podman_generate_systemd, podman_runlabel]
no-node:
  - because: It works on Quadlet files, which are definitions, not running containers.
    modules: [podman_quadlet, podman_quadlet_build, podman_quadlet_info]
  - because: It removes what the host no longer uses, such as images and stopped containers.
    modules: [podman_prune]
tasks:
  - modules: [podman_container, podman_play, podman_pod]
    when: {state: quadlet}
    gives: no-node
    because: It writes a Quadlet file, which is a definition, not a running container.
  - modules: [podman_container]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not give the container's id.
    result: {changed: true, actions: [deleted web], container: {}}
  - modules: [podman_pod]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not give the pod's id.
    result: {changed: true, actions: [deleted shop], pod: {}}
  - modules: [podman_container]
    when: {state: [null, started], detach: false, 'rm|remove|auto_remove': true}
    gives: unnamed
    because: The container is removed before it is inspected, so the result does not give its id.
    result: {changed: true, actions: [started job], container: {}}
  - modules: [podman_container]
    when: {state: stopped, 'rm|remove|auto_remove': true}
    gives: varies
    because: Podman may remove the container before it is inspected.
  - modules: [podman_play]
    versions: '<1.12.1'
    when: {state: absent}
    gives: unnamed
    because: The output of a removal does not say that its ids are those of pods.
    result: {changed: true, stdout: "6b1f0e7a94c2d85e3f7a10b6c49d2e58a7f3c0d19e6b4a25f8c7d30e1a9b5c64\n"}
  - modules: [podman_play]
    when: {state: [created, started], recreate: [null, false]}
    gives: varies
    because: The result names a pod only when the task creates it.
