import { isType, type Frame } from '../content/model.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { PlaygraphError } from '../source/errors.js';
import { remember } from '../source/maps.js';
import { compareText } from '../source/order.js';
import type { SourceInfo, TextSource } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { isProvided, rankOf } from '../variables/model.js';
import type { Use } from '../variables/uses.js';
import type { VariableFlow } from './flow.js';
import { MOST_CHAINS } from './flow.js';
import { LinkedProject } from './linked-project.js';
import { requireContent, withProject, type SourceOptions } from './project.js';
import { describeOutcome, describeVariable, type VariableDefinition, type VariableInScope } from './task-context.js';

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

export interface VariablesOptions extends SourceOptions {
  /** Explain only this variable, with its values and the definition that wins at each use. */
  readonly name?: string;
}

/** Where each variable is set and used. */
export function variables(source: string | TextSource = '.', options: VariablesOptions = {}): Promise<VariablesReport> {
  return withProject(source, options, 'content', (project) => {
    requireContent(project);
    const { flow } = new LinkedProject(project);
    const { workspace } = project.catalog.store;
    const uses = usesByName(flow);
    const known = [...new Set([...flow.byName.keys(), ...uses.keys()])].sort(compareText);
    const { name: asked = null } = options;
    if (asked !== null && !known.includes(asked))
      throw new PlaygraphError(`${asked} is neither set nor used here.${didYouMean(asked, known)}`);

    const outcomesOf = (name: string, readers: readonly Frame[]): VariableUse['outcomes'] =>
      distinct(
        readers
          .flatMap((reader) => flow.callers.chainsTo(reader, MOST_CHAINS))
          .map((chain) => ({
            play: chain.find((frame) => isType(frame, 'play'))?.id.slice('play:'.length) ?? null,
            ...describeOutcome(workspace, flow.outcomeAt(chain, name)),
          })),
      );
    const byPlace = (a: VariableUse, b: VariableUse): number => compareText(a.file, b.file) || a.line - b.line;
    const rows = (asked === null ? known : [asked]).map((name) => ({
      name,
      provided: isProvided(name),
      definitions: distinct(
        (flow.byName.get(name) ?? []).map((each) => describeVariable(workspace, each, asked !== null)),
      ).sort((a, b) => rankOf(b.kind) - rankOf(a.kind) || byPlace(a, b)),
      uses: [...(uses.get(name)?.values() ?? [])]
        .map(({ use, readers }) => ({
          file: workspace.label(use.path),
          line: use.line,
          ...(asked !== null && { outcomes: outcomesOf(name, readers) }),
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
  });
}

/** Each place once, with the content that reads it there. A template may be rendered by several tasks. */
function usesByName(flow: VariableFlow): Map<string, Map<string, { use: Use; readers: Frame[] }>> {
  const byName = new Map<string, Map<string, { use: Use; readers: Frame[] }>>();
  for (const [reader, { uses }] of flow.uses) {
    for (const use of uses) {
      const places = remember(byName, use.name, () => new Map<string, { use: Use; readers: Frame[] }>());
      const { readers } = remember(places, `${use.path}:${use.line}`, () => ({ use, readers: [] }));
      if (!('kind' in reader) && readers.at(-1) !== reader) readers.push(reader);
    }
  }
  return byName;
}

function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
