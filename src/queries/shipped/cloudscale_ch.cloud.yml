# Every resource counts by its UUID, which lies at the top of the result. A module echoes the `uuid` that it was given
# even if there is no such resource, but only what came from the API has an `href`.
versions: '>=2.3.0,<3.0.0'
facts: {infra_type: public_cloud, platform: cloudscale}
defs:
  existing: 'def existing: objects | select(.href) | {id: .uuid, name: (.name // .cidr)};'
kinds:
  server: {type: virtual_machine}
  volume: {type: block_storage}
  network: {type: vpc}
  subnet: {type: subnet}
  router: {type: router}
  load_balancer: {type: load_balancer}
queries:
  # A server that was just deleted is described only in the diff, which the module always returns.
  - modules: [server]
    find: {server: 'first(., (.diff | objects.before) | existing)'}
    sample: &web {uuid: &id 5c7e90a1-3b48-4d62-9f05-8a1b2c3d4e76, name: web, href: &href 'https://api.example.org/v1/1'}
    blank: &echo {changed: true, uuid: *id, name: web, state: absent, diff: {before: {uuid: *id, state: absent}}}
  - {modules: [volume], find: {volume: existing}, sample: *web, blank: *echo}
  - {modules: [network], find: {network: existing}, sample: *web, blank: *echo}
  - {modules: [subnet], find: {subnet: existing}, sample: {uuid: *id, cidr: 10.1.0.0/24, href: *href}, blank: *echo}
  - {modules: [router], find: {router: existing}, sample: *web, blank: *echo}
  - {modules: [load_balancer], find: {load_balancer: existing}, sample: *web, blank: *echo}
  - modules: [load_balancer_health_monitor, load_balancer_listener, load_balancer_pool, load_balancer_pool_member]
    find: {load_balancer: .load_balancer | existing}
    sample: {uuid: &part 0a4f6d28-97e1-4c3b-b260-1d5e7f8a9b43, href: *href, load_balancer: *web}
  # A snapshot is deleted with its volume.
  - modules: [volume_snapshot]
    find: {volume: 'select(.href) | .source_volume | objects | {id: .uuid, name}'}
    sample: {uuid: *part, href: *href, source_volume: *web}
  - modules: [floating_ip]
    find:
      server: 'select(.href) | {id: .server}'
      load_balancer: 'select(.href) | {id: .load_balancer}'
    sample: {ip: 192.0.2.7, href: *href, server: *id, load_balancer: null}
  - modules: [interface]
    find: {router: 'select(.uuid) | {id: .invocation.module_args.router}'}
    sample: &interface {changed: true, uuid: *part, invocation: &router {module_args: {router: *id}}}
    blank: {changed: false, uuid: null, state: absent, invocation: *router}
no-node:
  - because: It works on an image from which servers are made.
    modules: [custom_image]
  - because: It works on accounts, which do not count as nodes.
    modules: [objects_user]
  - because: It works on a group that only guides where servers are placed.
    modules: [server_group]
tasks:
  - modules: [interface]
    gives: invocation
    because: Only the task's arguments name the router.
    result: *interface
  - {modules: [floating_ip], when: {state: [null, present], server: '*-*'}, gives: node}
  - {modules: [floating_ip], when: {state: [null, present], load_balancer: '*-*'}, gives: node}
  - modules: [floating_ip]
    gives: varies
    because: An address counts only while it is assigned to a server or load balancer.
