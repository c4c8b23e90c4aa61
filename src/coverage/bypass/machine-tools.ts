// The command lines that manage virtual machines and containers on a host. Its own images, volumes and networks are no nodes.
import type { Modules, Tool } from './work.js';

const only = (subcommands: RegExp, modules: Modules = []): Tool => ({ only: subcommands, modules });
const named = (names: readonly string[], tool: Tool): [string, Tool][] => names.map((name) => [name, tool]);

const OF_CONTAINER = 'run|create|start|stop|restart|rm|kill|exec|pause|unpause';
const OF_COMPOSE = `up|down|scale|${OF_CONTAINER}`;
const COMPOSE: Modules = [
  [/^exec\b/, 'community.docker.docker_compose_v2_exec'],
  [/^run\b/, 'community.docker.docker_compose_v2_run'],
  [/^/, 'community.docker.docker_compose_v2'],
];
const OF_ENGINE = `(container )?(${OF_CONTAINER})|compose (${OF_COMPOSE})`;
const DOCKER = only(new RegExp(`^(${OF_ENGINE}|stack (deploy|rm)|service (create|update|scale|rm))\\b`), [
  [/^compose exec\b/, 'community.docker.docker_compose_v2_exec'],
  [/^compose run\b/, 'community.docker.docker_compose_v2_run'],
  [/^compose/, 'community.docker.docker_compose_v2'],
  [/^stack/, 'community.docker.docker_stack'],
  [/^service/, 'community.docker.docker_swarm_service'],
  [/^(container )?exec/, 'community.docker.docker_container_exec'],
  [/^/, 'community.docker.docker_container'],
]);
const PODMAN = only(new RegExp(`^(${OF_ENGINE}|pod (${OF_CONTAINER})|kube (play|down)|play kube)\\b`), [
  [/^pod /, 'containers.podman.podman_pod'],
  [/^(kube|play)/, 'containers.podman.podman_play'],
  [/^(container )?exec/, 'containers.podman.podman_container_exec'],
  [/^(?!compose)/, 'containers.podman.podman_container'],
]);

const PROXMOX_READS = /^(list|status|config|pending)\b/;
const PROXMOX_SNAPSHOTS = /^(snapshot|delsnapshot|rollback)\b/;
const OF_GUEST =
  'list|status|config|pending|create|clone|destroy|start|stop|shutdown|reboot|reset|suspend|resume|set|resize|template|(remote-)?migrate|(del|list)?snapshot|rollback|unlock';
const QM = only(
  new RegExp(`^(${OF_GUEST}|disk|import(disk|ovf)?|move[-_]disk|unlink|guest|agent|cloudinit|sendkey|wait)\\b`),
  [
    [PROXMOX_READS, 'community.proxmox.proxmox_vm_info'],
    [PROXMOX_SNAPSHOTS, 'community.proxmox.proxmox_snap'],
    [/^(disk|importdisk|move[-_]disk|resize|unlink)\b/, 'community.proxmox.proxmox_disk'],
    [
      /^(create|clone|destroy|start|stop|shutdown|reboot|reset|suspend|resume|set|template|migrate)\b/,
      'community.proxmox.proxmox_kvm',
    ],
  ],
);
const PCT = only(new RegExp(`^(${OF_GUEST}|restore|exec|enter|push|pull|move[-_]volume)\\b`), [
  [PROXMOX_READS, 'community.proxmox.proxmox_vm_info'],
  [PROXMOX_SNAPSHOTS, 'community.proxmox.proxmox_snap'],
  [/^(create|clone|destroy|start|stop|shutdown|reboot|set|template)\b/, 'community.proxmox.proxmox'],
]);
// Its other paths are the cluster's users, pools, storage and settings.
const PVESH = only(
  /^(get|ls|create|set|delete) \/?(nodes\/[^/]+\/(qemu|lxc|vzdump|(start|stop|migrate)all)|cluster\/(resources|ha\/resources))\b/,
  [
    [/^(get|ls) .*\/(qemu|lxc|resources)\b/, 'community.proxmox.proxmox_vm_info'],
    [/\/snapshot\b/, 'community.proxmox.proxmox_snap'],
    [/\/qemu\b/, 'community.proxmox.proxmox_kvm'],
    [/\/lxc\b/, 'community.proxmox.proxmox'],
  ],
);
const OF_INSTANCE =
  /^(launch|init|create|start|stop|restart|pause|delete|copy|move|rename|exec|snapshot|restore|config device)\b/;

export const MACHINE_TOOLS: readonly [string, Tool][] = [
  ['docker', DOCKER],
  ['podman', PODMAN],
  ['nerdctl', only(new RegExp(`^(${OF_ENGINE})\\b`))],
  ['crictl', only(/^(runp?|create|start|stopp?|rmp?|exec)\b/)],
  ['docker-compose', only(new RegExp(`^(${OF_COMPOSE})\\b`), COMPOSE)],
  ['podman-compose', only(new RegExp(`^(${OF_COMPOSE})\\b`))],
  ['qm', QM],
  ['pct', PCT],
  ['pvesh', PVESH],
  ['vzdump', { modules: [[/^/, 'community.proxmox.proxmox_backup']] }],
  ['ha-manager', only(/^(add|set|remove|migrate|relocate)\b/)],
  [
    'virsh',
    only(
      /^(create|define|undefine|start|destroy|shutdown|reboot|reset|suspend|resume|autostart|migrate|set(mem|maxmem|vcpus)|list|dom\w+|dumpxml|(at|de)tach-\w+|snapshot-\w+)\b/,
      [[/^(?!dom|(at|de)tach|snapshot|reboot|reset|migrate|set)/, 'community.libvirt.virt']],
    ),
  ],
  ['virt-install', { modules: [[/^/, 'community.libvirt.virt_install']] }],
  ['lxc', only(OF_INSTANCE, [[/^(?!exec|snapshot|restore|copy|move|rename)/, 'community.general.lxd_container']])],
  ['incus', only(OF_INSTANCE)],
  ...named(['lxc-create', 'lxc-start', 'lxc-stop', 'lxc-destroy', 'lxc-copy', 'lxc-attach'], {
    modules: [[/^/, 'community.general.lxc_container']],
  }),
  ['vboxmanage', only(/^((create|start|control|modify|clone|register|unregister)vm|import|snapshot|storageattach)\b/)],
  ['vagrant', only(/^(up|halt|destroy|reload|suspend|resume)\b/)],
  ['multipass', only(/^(launch|start|stop|restart|delete|exec)\b/)],
  ['xe', only(/^vm-\w/)],
  ['xl', only(/^(create|destroy|shutdown|reboot|migrate)\b/)],
  ['vim-cmd', only(/^(vmsvc|solo\/registervm)\b/)],
  ['vcsa-deploy', only(/^(install|upgrade|migrate)\b/)],
  ['ovftool', only(/(^| )(vi|vcloud):\/\//)],
  ['kcli', only(/^(create|delete|start|stop|restart|update|scale) (vm|plan|kube|cluster)\b/)],
  ...named(['iocage', 'bastille'], only(/^(create|start|stop|restart|destroy|clone)\b/)),
  ...named(['qmrestore', 'virt-clone', 'virt-v2v'], { modules: [] }),
];
