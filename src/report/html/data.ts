// What the page's script is given, for a scan, a batch or a controller. It holds no argument and no variable's value.
import type { Reason, Status, Summary, TaskRow } from '../../coverage/types.js';
import type { Runs } from './runs.js';

/** A view and its filters, as they stand in the address. */
export type Query = Readonly<Record<string, string | readonly string[]>>;

export interface Link {
  readonly text: string;
  readonly to: Query;
  /** The number of rows that it leads to, if its text states one. */
  readonly count?: number;
  /** Gives it that status's sign and colour. */
  readonly status?: Status;
}

/** A sentence, with any commands to paste. */
export interface Advice {
  readonly text: string;
  readonly commands?: readonly string[];
  readonly link?: Link;
}

export type Cell = string | number | Link;

/** A table that the page only searches and sorts. The overview shows its first rows. */
export interface List {
  /** The name of its view. */
  readonly id: string;
  readonly title: string;
  readonly note?: string;
  /** In lower case, each is also the name of a filter. */
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** What one of its rows is. */
  readonly noun?: string;
  /** The name of its tab. One that has a tab is not on the overview. */
  readonly tab?: string;
}

export interface Card {
  readonly title: string;
  readonly note?: string;
  readonly items: readonly Advice[];
}

/** What many tasks have in common. */
export interface TaskKind extends Partial<
  Pick<TaskRow, 'bypass' | 'accepted' | 'possible' | 'unknownArgument' | 'reportedAs' | 'detail' | 'redirects'>
> {
  readonly status: Status;
  readonly reason?: Reason;
  readonly module?: string;
  readonly action?: string;
  readonly need?: string;
  /** Which query applies, and why that one. */
  readonly query?: string;
  /** The device types that a covered task reports. */
  readonly types?: readonly string[];
}

/** All but the line are indexes: of `kinds`, and of `texts`. `caller` is the call through which it gets its status. */
export type PackedTask = readonly [file: number, line: number, name: number, kind: number, caller?: number];

export interface Unit {
  readonly type: 'playbook' | 'role' | 'taskfile';
  readonly file: string;
}

/** The last call of a way from a playbook. `before` is an earlier step, or -1, and `line` is 0 if there is none. */
export type Step = readonly [unit: number, before: number, line: number, isPossible: 0 | 1];

/** What a playbook reaches with its own variables and the scan's tags. */
export interface PlaybookReach {
  readonly unit: number;
  /** The best way to each file and role. */
  readonly steps: Runs;
  readonly tasks: Runs;
}

export interface Routes {
  /** Each file is an index of `texts`. */
  readonly units: readonly (readonly [type: Unit['type'], file: number])[];
  readonly steps: readonly Step[];
  readonly playbooks: readonly PlaybookReach[];
  /** The calls that are written in the files and roles which no playbook reaches. */
  readonly unreached: readonly (readonly [from: number, to: number, isPossible: 0 | 1])[];
}

/** Tasks that no other filter describes, such as those in a box of the picture. */
export interface TaskSet {
  readonly label: string;
  readonly tasks: Runs;
}

/** A source of a batch, or a job template. */
export interface SourceRow {
  /** Its folder in `results`, which unlike its name is unique. */
  readonly key: string;
  readonly name: string;
  /** Under `Sources.header`. */
  readonly cells: readonly (string | number)[];
  readonly summary: Summary | null;
  readonly verdict: string;
  /** Left out if its tasks are not in the page. */
  readonly tasks?: Runs;
  /** The modules for which a new query would cover some of its tasks, as indexes of `texts`. */
  readonly wants: readonly number[];
  /** What to do about it, and what its figures rest on, as indexes of `Sources.advice`. */
  readonly fixes: readonly number[];
  readonly notes: readonly number[];
  readonly fileUrl?: string;
}

export interface Sources {
  readonly noun: 'source' | 'template';
  readonly header: readonly string[];
  readonly rows: readonly SourceRow[];
  readonly advice: readonly Advice[];
  /** Whether the exempt tasks are in the page. Those with a bypass always are. */
  readonly hasExempt: boolean;
  /** Which tasks are not in the page, and where they are. */
  readonly leftOut?: string;
}

export interface ModuleFacts {
  readonly fqcn: string;
  /** Its own, whatever the keywords of its tasks do to it. */
  readonly status: Status;
  readonly query: string;
  readonly need: string;
}

export interface PageData {
  /** The figures under the headline. */
  readonly figures: readonly Link[];
  /** Whether `nodes.csv` lies beside the page. */
  readonly hasNodes?: boolean;
  /** What the headline means, and what to keep in mind when reading it. */
  readonly meaning: readonly Advice[];
  readonly next: Advice;
  /** The overview, in order. */
  readonly sections: readonly (Card | List)[];
  readonly texts: readonly string[];
  readonly kinds: readonly TaskKind[];
  readonly tasks: readonly PackedTask[];
  readonly remedies: Readonly<Record<Reason, string>>;
  /** Only a scan has these. */
  readonly routes?: Routes;
  readonly sets?: Readonly<Record<string, TaskSet>>;
  readonly modules?: readonly ModuleFacts[];
  /** What a file's path is appended to for a link to its commit. */
  readonly fileUrl?: string;
  /** Only a batch and a controller have these. */
  readonly sources?: Sources;
}
