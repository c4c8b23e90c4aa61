import { problem, type Diagnostic } from '../../base/diagnostics.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { PlaygraphError } from '../../base/errors.js';
import { remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import type { ContentItem } from '../../content/content-item.js';
import type { SourceInfo } from '../../source/open.js';
import type { Workspace } from '../../source/workspace.js';
import { isProvided } from '../../variables/magic-variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import type { VariableRead } from '../../variables/uses.js';
import { playOf, type CallPath } from '../call-paths.js';
import { MOST_PATHS_TO_USE } from './reaching-definitions.js';
import { describeVariable, describeWinner, type VariableDefinition, type VariableInScope } from './task-context.js';
import type { VariableFlow } from './winning-definition.js';

export interface VariableUse {
  readonly file: string;
  readonly line: number;
  /** With `name`: the outcome for each play that reaches the use. `play` is null where none does. */
  readonly outcomes?: readonly (VariableInScope & { readonly play: string | null })[];
}

export interface VariablesReport {
  readonly format: 'playgraph-variables';
  readonly version: 1;
  readonly source: SourceInfo;
  /** The variable that was asked about, if one was. */
  readonly name: string | null;
  readonly variables: readonly {
    readonly name: string;
    /** Whether Ansible gives it: a magic variable or a fact. */
    readonly provided: boolean;
    /** The strongest first. */
    readonly definitions: readonly VariableDefinition[];
    readonly uses: readonly VariableUse[];
  }[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Where each variable is set and used. */
export function variablesReport(workspace: Workspace, flow: VariableFlow, asked: string | null): VariablesReport {
  const uses = usesByName(flow);
  const known = [...new Set([...flow.byName.keys(), ...uses.keys()])].sort(compareText);

  if (asked !== null && !known.includes(asked))
    throw new PlaygraphError(`${asked} is neither set nor used here.${didYouMean(asked, known)}`);

  const pathsTo = (reader: ContentItem, { name, path, line }: VariableRead): CallPath[] => {
    const { paths, isCut } = flow.callers.searchPaths(reader, MOST_PATHS_TO_USE);
    if (isCut) {
      const message = `More chains of plays, roles and includes reach this use of ${name} than playgraph follows, so another definition may win on some. Use --from to read only what one playbook reaches.`;
      workspace.diagnostics.add(path, problem('warning', 'paths-cut', line, message));
    }
    return paths;
  };
  const outcomesOf = (name: string, { use, readers }: UsesOfLine): VariableUse['outcomes'] =>
    distinct(
      readers.flatMap(({ reader, ownResult }) =>
        pathsTo(reader, use).map((callPath) => ({
          play: playOf(callPath)?.id.slice('play:'.length) ?? null,
          ...describeWinner(
            workspace,
            flow,
            ownResult ? { winner: ownResult, candidates: [ownResult] } : flow.winnerAt(callPath, name),
          ),
        })),
      ),
    );
  const byPlace = (a: VariableUse, b: VariableUse): number => compareText(a.file, b.file) || a.line - b.line;
  const rows = (asked === null ? known : [asked]).map((name) => ({
    name,
    provided: isProvided(name),
    definitions: distinct(
      (flow.byName.get(name) ?? []).map((each) => describeVariable(workspace, each, asked === null ? undefined : flow)),
    ).sort((a, b) => rankOf(b.kind) - rankOf(a.kind) || byPlace(a, b)),
    uses: [...(uses.get(name)?.values() ?? [])]
      .map(({ use, readers }) => ({
        file: workspace.label(use.path),
        line: use.line,
        ...(asked !== null && { outcomes: outcomesOf(name, { use, readers }) }),
      }))
      .sort(byPlace),
  }));
  return {
    format: 'playgraph-variables',
    version: 1,
    source: workspace.source.info,
    name: asked,
    variables: rows,
    diagnostics: workspace.diagnostics.sorted(),
  };
}

/** The uses of a name in one line, with the content that reads it there. A template may be rendered by several tasks. */
interface UsesOfLine {
  readonly use: VariableRead;
  readonly readers: { readonly reader: ContentItem; readonly ownResult: Variable | undefined }[];
}

function usesByName(flow: VariableFlow): Map<string, Map<string, UsesOfLine>> {
  const byName = new Map<string, Map<string, UsesOfLine>>();
  for (const [reader, { uses }] of flow.uses) {
    for (const use of uses) {
      const places = remember(byName, use.name, () => new Map<string, UsesOfLine>());
      const { readers } = remember(places, `${use.path}:${use.line}`, () => ({ use, readers: [] }));
      if ('kind' in reader) continue;
      const [last, ownResult] = [readers.at(-1), flow.reaching.ownResultFor(reader, use)];
      if (last?.reader !== reader || last.ownResult !== ownResult) readers.push({ reader, ownResult });
    }
  }
  return byName;
}

function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
