// Across jobs a node is its name, so the user is shown every name that a plan changes, and every one that it holds on to.
import { redact } from '../../base/redact.js';
import type { Objection } from '../../queries/choose/choice.js';
import type { ModuleChoice } from '../../queries/choose/context.js';
import { compareNodes } from '../../queries/compare/compare-nodes.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import { objectionInWords } from '../../report/sentences/choices.js';

/** One example of what a module's nodes are called by two queries. */
export interface NameChange {
  readonly module: string;
  /** Each is null if no result is at hand on which that query gives a node. */
  readonly old: string | null;
  readonly new: string | null;
  /** Set if the module is left without a query, so its nodes are no longer counted. */
  readonly dropped?: true;
  /** How many distinct names in the given events change. Only if there are events of the module. */
  readonly nodes?: number;
}

export interface Renaming extends NameChange {
  readonly because: string;
}

export interface NameChanges {
  /** The modules whose nodes get other names. In that month, a resource that jobs touch before and after counts twice. */
  readonly renamed: readonly Renaming[];
  /** The modules that keep their committed names, though a newer query gives others. `rename` would take those. */
  readonly kept: readonly Renaming[];
}

export async function namesChangedBy(
  choices: ReadonlyMap<string, ModuleChoice>,
  displaced: ReadonlyMap<string, WrittenQuery>,
): Promise<Renaming[]> {
  const renamed: Renaming[] = [];
  for (const [module, choice] of choices) {
    const { existing, earlier } = choice.context;
    const key = choice.resolution.reportedAs ?? '';
    const [written, theirs] = [earlier.get(key) ?? existing.usersEntry(key), existing.queries.find(key)?.program];
    const after = choice.query?.program ?? theirs ?? '';
    const causes: [string | undefined, Objection | undefined][] = [
      [written?.program ?? theirs, choice.outdates ?? choice.replaces],
      [displaced.get(key)?.program, { code: 'merged' }],
    ];
    for (const [before, because] of causes) {
      const change = before && before !== after && because && (await changeOf(choice, before, after));
      if (change) renamed.push({ module, ...change, because: objectionInWords(because) });
    }
  }
  return renamed;
}

async function changeOf(
  { context, resolution }: ModuleChoice,
  before: string,
  after: string,
): Promise<Omit<NameChange, 'module'> | undefined> {
  const next = after || 'empty';
  const known = await context.existing.knownResults(resolution, [before, next]);
  const { isShown, lost, replaced } = await compareNodes(context.judge.jq, before, next, known);
  const realNames = async (program: string): Promise<Set<string> | undefined> => {
    const { real } = await context.existing.verdictOn(program, resolution);
    return real && new Set([...real.rows.values()].flat().map(({ name }) => name));
  };
  const [old, staying] = [await realNames(before), await realNames(next)];
  const shown = (name: string | undefined): string | null => (name === undefined ? null : redact(name));
  const nodes = old && { nodes: [...old].filter((name) => !staying?.has(name)).length };
  if (replaced && replaced[0].name !== replaced[1].name)
    return { old: shown(replaced[0].name), new: shown(replaced[1].name), ...nodes };
  if (lost && !replaced && (after === '' || context.earlier.has(resolution.reportedAs ?? '')))
    return { old: shown(lost.name), new: null, ...(after === '' && { dropped: true }), ...nodes };
  // A query that was drafted from events may find nothing in what the docs give, though jobs have counted with it.
  if (isShown || context.earlier.get(resolution.reportedAs ?? '')?.origin !== 'events') return undefined;
  const reverse = await compareNodes(context.judge.jq, next, before, known);
  return { old: null, new: shown(reverse.lost?.name) };
}
