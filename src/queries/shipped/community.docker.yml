# Containers count by their full id, as names repeat across hosts. One that is made anew has a new id, and is a new node.
# A container that has ended counts only for a task that is about it, since hosts pile up such remains of past runs.
# A swarm's services and nodes count by their ids too, and the container of a swarm's task counts as its service.
# A swarm node's result does not say what it runs on, so it is given the commoner type.
versions: '>=3.4.0,<6.0.0'
facts: {platform: docker}
defs:
  # Compose 2.21 and 2.22 cut ids short, which would make a second node.
  full_id: |
    def full_id: strings | select(test("^[0-9a-f]{64}$"));
  # A short listing has no labels, so there a task's container is known by its name.
  own_or_service: |
    def own_or_service: objects | ((.Config.Labels // .Labels | objects) // {}) as $labels | (.Name // .Names[0]) as $name
      | if $labels["com.docker.swarm.service.id"] then
          {id: $labels["com.docker.swarm.service.id"], name: $labels["com.docker.swarm.service.name"]}
        else select($name // "" | test("\\.\\w+\\.[0-9a-z]{25}$") | not)
          | {id: (.Id // .ID | full_id), name: ($name | ltrimstr("/"))} end;
  # A short listing has only the sentence in `Status`.
  has_ended: |
    def has_ended: "\(.State // .Status)" | test("^(exited|dead|remov)"; "i");
  # Compose lists the project's containers afterwards, so after a removal those that it left alone.
  is_removal: |
    def is_removal: if .invocation then .invocation.module_args.state == "absent"
      else [.actions[]? | objects | select(.what == "container") | .status] - ["Stopping"] | unique == ["Removing"] end;
kinds:
  workload: {type: container, short-lived: true}
  swarm_node: {type: virtual_machine, identity: '{swarm_node: .id}'}
queries:
  - modules: [docker_container, docker_container_info]
    find: {workload: .container | own_or_service}
    sample: {container: {Id: &id ebaf357dbad9e05cda2b92e218837793341591b9d84f2f0d979a90c9173a5927, Name: /web}}
  - modules: [docker_host_info]
    find: {workload: '.containers[]? | objects | select(has_ended | not) | own_or_service'}
    sample: {containers: [{Id: *id, Names: [/web], Status: Up 2 hours}]}
    blank:
      containers: [{Id: *id, Names: [/old], Status: Exited (0) 3 weeks ago}, {Id: *id, Names: [/old], State: dead}]
  - modules: [docker_compose_v2]
    versions: '>=3.6.0,<6.0.0'
    find:
      workload: |
        select(is_removal | not) | .containers[]? | objects
        | select(has_ended and .Labels["com.docker.compose.oneoff"]? == "True" | not) | own_or_service
    sample: {containers: [&web {ID: *id, Name: shop-web-1, Labels: {com.docker.compose.project: shop}}]}
    blank: {changed: false, containers: [*web], invocation: {module_args: {state: absent, services: [db]}}}
  - modules: [docker_compose_v2_run]
    versions: '>=3.13.0,<6.0.0'
    find: {workload: '{id: (.container_id | full_id)}'}
    sample: {container_id: *id}
  - modules: [docker_swarm_service_info]
    find: {workload: '.service | objects | {id: .ID, name: .Spec.Name}'}
    sample: {exists: true, service: {ID: 9mnpnzenvg8p8tdbtq4wvbkcz, Spec: {Name: web}}}
  - modules: [docker_node]
    find: {swarm_node: '.node | objects | {id: .ID, name: .Description.Hostname}'}
    sample: {node: &node {ID: 24ifsmvkjbyhk1xq7c0e5wz3t, Description: {Hostname: worker}}}
  - modules: [docker_node_info]
    find: {swarm_node: '.nodes[]? | objects | {id: .ID, name: .Description.Hostname}'}
    sample: {nodes: [*node]}
  - modules: [docker_swarm_info]
    find:
      swarm_node: '.nodes[]? | objects | {id: .ID, name: (.Hostname // .Description.Hostname)}'
      workload: '.services[]? | objects | {id: .ID, name: (.Name // .Spec.Name)}'
    sample:
      nodes: [{ID: 24ifsmvkjbyhk1xq7c0e5wz3t, Hostname: worker}]
      services: [{ID: 9mnpnzenvg8p8tdbtq4wvbkcz, Name: web}]
ran:
  - versions: '>=3.4.0,<4.0.0'
    against: Docker 20.10
    modules: [docker_container, docker_container_info, docker_host_info]
  - versions: '>=5.0.0,<6.0.0'
    against: Docker 20.10 and Compose 2.29
    modules: [docker_compose_v2, docker_container, docker_container_info, docker_host_info]
unnamed:
  - because: Its result does not hold the id of the container.
    modules: [docker_compose, docker_compose_v2_exec, docker_container_copy_into, docker_container_exec]
  - because: Its result does not hold the id of a service.
    modules: [docker_stack, docker_stack_info, docker_stack_task_info, docker_swarm_service]
  - because: Its result does not name the node that joins, leaves or is removed.
    modules: [docker_swarm]
no-node:
  - because: It only says whether Ansible itself runs in a container.
    modules: [current_container_facts]
  - because: It removes what the host no longer uses, such as images and stopped containers.
    modules: [docker_prune]
tasks:
  - modules: [docker_container]
    when: {state: absent}
    gives: unnamed
    because: The result of a removal does not name the container.
  - modules: [docker_container]
    when: {state: [null, started], detach: false, cleanup: true}
    gives: unnamed
    because: The container is removed before it is inspected, so the result has only its output.
    result: {changed: true, status: 0, container: {Output: done}}
  - modules: [docker_container]
    when: {state: [null, started], detach: false, auto_remove: true}
    gives: varies
    because: Docker may remove the container before it is inspected.
  - modules: [docker_container]
    when: {state: stopped, auto_remove: true}
    gives: varies
    because: Docker may remove the container before it is inspected.
  - modules: [docker_compose_v2]
    when: {state: absent}
    gives: unnamed
    because: The result lists the containers that are left, and not the ids of those that were removed.
    result:
      changed: true
      containers: [*web]
      actions: [{what: container, id: shop-db-1, status: Stopping}, {what: container, id: shop-db-1, status: Removing}]
  - modules: [docker_compose_v2_run]
    when: {detach: [null, false]}
    gives: unnamed
    because: The result gives the container's id only if `detach` is true.
    result: {changed: true, rc: 0, stdout: done}
  - modules: [docker_host_info]
    when: {containers: [null, false]}
    gives: no-node
    because: Without `containers`, it reads only about the host itself.
    result: {changed: false, host_info: {ID: 7trn-ipzb-qybb, Name: docker1}}
  - modules: [docker_swarm_info]
    when: {nodes: [null, false], services: [null, false], tasks: true}
    gives: unnamed
    because: The query reads a swarm's nodes and services, but not its tasks.
    result: {changed: false, swarm_facts: {ID: abajmipo7b4xz5ip2nrla6b11}, tasks: [{ID: 0kzzo1i0y4jz6027t0k7aezc7}]}
  - modules: [docker_swarm_info]
    when: {nodes: [null, false], services: [null, false]}
    gives: no-node
    because: Without `nodes` or `services`, it reads only the swarm's own settings.
    result: {changed: false, swarm_facts: {ID: abajmipo7b4xz5ip2nrla6b11}}
