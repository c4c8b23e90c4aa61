import type { Json, JsonObject } from '../../../base/json.js';
import { remember } from '../../../base/maps.js';
import type { Mapping, Value } from '../../../yaml/values.js';
import type { ExportFiles } from './files.js';
import { isVariableOfRoles, VARIABLES, type RecordKind } from './kinds.js';
import type { Scope } from './scope.js';
import { TemplateFiller } from './templates.js';

/** A variable of the configuration as code, as one file defines it. */
export interface ExportedVariable {
  readonly name: string;
  readonly value: Value;
  readonly scope: Scope;
  readonly path: string;
  /** The file as the user would name it. */
  readonly file: string;
  readonly line: number;
}

/** An item of a variable, or one run of a task, with its templates filled in. */
export interface ExportedItem {
  readonly record: JsonObject;
  /** Its file and line. */
  readonly place: string;
  /** For a task: the file that its run starts from, and whether the run is sure to reach it. */
  readonly run?: { readonly start: string; readonly isSure: boolean };
  readonly unreadBecause?: string;
}

/** What an export's files define. */
export interface Definitions {
  readonly variables: readonly ExportedVariable[];
  readonly tasks: ReadonlyMap<RecordKind, readonly ExportedItem[]>;
  /** The items of lists from which tasks have made records of a kind. The task says what their fields mean. */
  loopedFor(kind: RecordKind): ReadonlySet<Value>;
  /** The values that were read or spoken of. It grows while the variables are read. */
  readonly taken: Set<Value>;
  fill(value: Value, scope: Scope): Json;
}

const KEYS: ReadonlySet<string> = new Set(Object.values(VARIABLES).map(([key]) => key));

/** Collects the definitions while an export's plays and files are read. */
export class Findings implements Definitions {
  readonly variables: ExportedVariable[] = [];
  readonly tasks = new Map<RecordKind, ExportedItem[]>();
  readonly #looped = new Map<RecordKind, Set<Value>>();
  readonly taken = new Set<Value>();
  readonly #offered = new Set<Mapping>();
  readonly #fillers = new WeakMap<Scope, TemplateFiller>();
  readonly #budget = { spent: 0 };

  constructor(
    private readonly files: ExportFiles,
    readonly note: (message: string) => void,
  ) {}

  fill(value: Value, scope: Scope): Json {
    const make = (): TemplateFiller => new TemplateFiller(scope, this.files.disk.limits, this.#budget, this.note);
    return remember(this.#fillers, scope, make).fill(value);
  }

  /** @param takesKeys Whether the keys of `awx export` count. In a task or a role, those common words mean other things. */
  offer(variables: Mapping, path: string, scope: Scope, takesKeys: boolean): void {
    this.#offered.add(variables);
    variables.eachLocated((name, value, line) => {
      if (isVariableOfRoles(name) || (takesKeys && KEYS.has(name)))
        this.variables.push({ name, value, scope, path, file: this.files.placeOf(path), line });
    });
  }

  loopedFor(kind: RecordKind): Set<Value> {
    return remember(this.#looped, kind, () => new Set());
  }

  hasOffered(variables: Mapping): boolean {
    return this.#offered.has(variables);
  }

  add(kind: RecordKind, item: ExportedItem): void {
    remember(this.tasks, kind, () => []).push(item);
  }

  /** Of two files, the later wins, whichever play was the first to load them. Other files come before them all. */
  inOrderOf(paths: readonly string[]): Definitions {
    const ranks = new Map(paths.map((path, rank) => [path, rank]));
    this.variables.sort((a, b) => (ranks.get(a.path) ?? -1) - (ranks.get(b.path) ?? -1));
    return this;
  }
}
