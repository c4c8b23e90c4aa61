// The two questions that the graph answers: what does this playbook run, and what does this change reach?
import { compareText } from '../base/order.js';
import { isWithin } from '../base/paths.js';
import type { Calls } from '../calls/calls.js';
import { allVisits, followFiles } from '../calls/files/follow-files.js';
import { HostFiles } from '../calls/files/host-files.js';
import { Reach } from '../calls/reach.js';
import type { TagSelection } from '../calls/tags/select.js';
import type { FileRead } from '../calls/visit.js';
import { playsOf, type Playbook } from '../content/playbook.js';
import type { Project } from '../project/open.js';
import { Endings } from './endings.js';
import { withFiles } from './file-nodes.js';
import type { GraphParts } from './parts.js';
import { edgeNameOf, waysTo, type Ways } from './reaching.js';
import type { Targets } from './targets.js';
import type { Reaching } from './types.js';

/** A file or role that a playbook reaches. */
export interface ReachedFile {
  /** Its key in the graph. */
  readonly id: string;
  readonly type: 'playbook' | 'role' | 'taskfile' | 'file';
  readonly file: string;
  /** Whether every way there rests on a guess. */
  readonly possible: boolean;
  /** Where it is called or read on the best way. Null for the playbook itself, and a role has no line. */
  readonly caller: { readonly file: string; readonly line: number | null } | null;
}

/** All that one playbook reaches with its own variables. */
export interface PlaybookReach {
  readonly files: readonly ReachedFile[];
  /** The keys of its tasks, which are also their `id` in the coverage. */
  readonly tasks: readonly string[];
}

export class ProjectReach {
  readonly #hostFiles: HostFiles;
  #withFiles: Calls['visits'] | undefined;

  constructor(
    private readonly project: Project,
    private readonly calls: Calls,
    private readonly selection: TagSelection | undefined,
  ) {
    this.#hostFiles = new HostFiles(project);
  }

  /** Every file that is read, from any caller. */
  reads(): FileRead[] {
    const ofHosts = [...this.calls.playbooks].flatMap(playsOf).flatMap((play) => this.#hostFiles.ofPlay(play));
    return [...[...allVisits(this.#visitsWithFiles())].flatMap(({ reads = [] }) => reads), ...ofHosts];
  }

  from(playbook: Playbook): PlaybookReach {
    const { workspace } = this.project;
    const reach = new Reach(this.calls.visits, this.selection);
    const ways = reach.from(playbook);
    const placeOf = (item: { path: string; line?: number }) => ({
      file: workspace.label(item.path),
      line: item.line ?? null,
    });
    const files = new Map<string, ReachedFile>();
    for (const [{ id, type, path }, { possible, caller }] of ways)
      files.set(id, { id, type, file: workspace.label(path), possible, caller: caller ? placeOf(caller.site) : null });

    for (const [{ unit, reads = [] }, isGuess] of new Reach(this.#visitsWithFiles(), this.selection).visitsFrom(
      playbook,
    )) {
      const ofHosts = unit.type === 'playbook' ? playsOf(unit).flatMap((play) => this.#hostFiles.ofPlay(play)) : [];
      for (const read of [...reads, ...ofHosts].filter(
        ({ reader }) => ways.has(unit) && reach.keeps(reader, playbook),
      )) {
        const [file, possible] = [workspace.label(read.path), isGuess || read.possible];
        const [id, caller] = [
          `file:${file}`,
          placeOf(read.through === undefined ? read.reader : { path: read.through }),
        ];
        if (!files.has(id) || (!possible && files.get(id)?.possible))
          files.set(id, { id, type: 'file', file, possible, caller });
      }
    }
    return { files: [...files.values()], tasks: reach.tasksFrom(playbook, ways.keys()).map(({ id }) => id) };
  }

  to(targets: Targets): Reaching & { readonly cut: (parts: GraphParts) => GraphParts } {
    const { workspace } = this.project;
    const { playbooks, taskFiles } = this.calls;
    const units = new Set(Array.from([...playbooks, ...taskFiles], ({ path }) => path));
    const isCalled = (path: string): boolean => units.has(path) && this.project.loader.kindOf(path) !== 'other';
    const visits = [...targets.paths].every(isCalled) ? this.calls.visits : this.#visitsWithFiles();
    const endings = new Endings(this.project, this.calls, targets, allVisits(visits), this.#hostFiles);
    const ways = waysTo(this.calls, new Reach(visits, this.selection), endings);
    const reached = [...ways.reached];
    const isReached = (path: string): boolean =>
      ways.reached.has(path) || (workspace.files.isFolder(path) && reached.some((each) => isWithin(path, each)));
    return {
      playbooks: Array.from(ways.playbooks, ([{ path }, how]) => ({ file: workspace.label(path), ...how })).sort(
        (a, b) => compareText(a.file, b.file),
      ),
      unreached: [
        ...[...targets.modules].filter((module) => !ways.reached.has(module)),
        ...[...targets.paths].filter((path) => !isReached(path)).map((path) => workspace.label(path)),
      ].sort(compareText),
      cut: (parts) => withFiles(workspace, onlyWays(parts, ways), ways.reads),
    };
  }

  #visitsWithFiles(): Calls['visits'] {
    return (this.#withFiles ??= followFiles(this.project, this.calls));
  }
}

function onlyWays({ nodes, edges }: GraphParts, ways: Ways): GraphParts {
  const isKept = (id: string): boolean => ways.nodes.has(id);
  return {
    nodes: new Map([...nodes].filter(([id]) => isKept(id))),
    edges: edges.flatMap((edge) => {
      const { source, target, attributes } = edge;
      if (attributes.kind === 'notify') return isKept(source) && isKept(target) ? edge : [];
      const possible = ways.edges.get(edgeNameOf(source, target, attributes.kind));
      return possible === undefined ? [] : { ...edge, attributes: { ...attributes, possible } };
    }),
  };
}
