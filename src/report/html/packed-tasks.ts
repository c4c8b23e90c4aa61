import type { Coverage, ModuleRow, QueryReference, TaskRow } from '../../coverage/types.js';
import type { PackedTask, TaskKind } from './data.js';
import { Pool } from './pool.js';

/** Packs tasks for the page. They share most of their fields, and many their names. */
export class TaskPacker {
  readonly texts = new Pool<string>();
  readonly kinds = new Pool<TaskKind>();

  textIndex(text: string): number {
    return this.texts.indexOf(text, text);
  }

  /** Packs some tasks of one scan. */
  pack({ modules, collections }: Coverage, tasks: readonly TaskRow[]): PackedTask[] {
    const byName = new Map(modules.map((row) => [row.fqcn, row]));
    const versions = new Map(collections.map(({ name, version }) => [name, version]));
    return tasks.map((task) => {
      const { file, line, name, status, caller } = task;
      const module = byName.get(task.module ?? '');
      const kind = this.kinds.indexOf(kindOf(task, module, versions.get(module?.collection ?? '')));
      const packed = [this.textIndex(file), line, this.textIndex(name ?? ''), kind] as const;
      return caller && status !== 'exempt' ? [...packed, this.textIndex(`${caller.file}:${caller.line}`)] : packed;
    });
  }
}

export const needInWords = ({ need }: ModuleRow): string => `${need.kind}: ${need.because}`;

/** Each field is named, so that one which is added to a task later does not reach the page unseen. */
function kindOf(task: TaskRow, module: ModuleRow | undefined, installed: string | null | undefined): TaskKind {
  const { status, bypass, accepted, possible, unknownArgument, redirects = [] } = task;
  return {
    status,
    reason: task.reason ?? undefined,
    detail: task.detail ?? undefined,
    module: task.module ?? undefined,
    action: task.action === task.module ? undefined : (task.action ?? undefined),
    reportedAs: task.reportedAs === task.module ? undefined : task.reportedAs,
    redirects: redirects.length > 0 ? redirects : undefined,
    // A result that an earlier release stored, and that a batch merges, may have no need.
    need: module?.need && needInWords(module),
    query: task.query ? queryInWords(task.query, installed) : undefined,
    types: status === 'covered' ? module?.deviceTypes : undefined,
    bypass,
    accepted,
    possible,
    unknownArgument,
  };
}

function queryInWords(query: QueryReference, installed: string | null | undefined): string {
  const why =
    query.origin === 'embedded'
      ? "It is a collection's own query file, which takes precedence over any external one."
      : `The collection has no file of its own, and ${query.version} is the highest external version that applies to ${installed ?? 'the installed one'}.`;
  return `The ${query.match} key ${query.key} in ${query.file}:${query.line}. ${why}`;
}
