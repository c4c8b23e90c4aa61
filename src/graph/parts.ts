import { basename } from 'node:path';
import { isWithin } from '../base/paths.js';
import type { Call, Definition } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { noLogLookupOf } from '../calls/no-log-lookup.js';
import type { Collection } from '../catalog/collection.js';
import { CollectionSet } from '../catalog/collection-set.js';
import { splitFqcn } from '../catalog/plugins.js';
import { isCorePrefix, type Resolution } from '../catalog/resolve-module.js';
import { flagOf } from '../content/keywords.js';
import { describeRequirements } from '../content/requirements.js';
import { shownObject, type NoLogLookup } from '../content/secret-values.js';
import { withheldKeywords } from '../content/secrets.js';
import type { Project } from '../project/open.js';
import { toJsonObject } from '../yaml/values.js';
import { NodeDescriber } from './node-attributes.js';
import type { GraphAttributes, GraphEdge, GraphNode } from './types.js';

const PROJECT = 'project';

export const GRAPH_ATTRIBUTES: GraphAttributes = { format: 'playgraph-graph', version: 1 };

/** For each task that sets variables, the tasks that read them, and which. */
export type Readers = ReadonlyMap<Definition, ReadonlyMap<Definition, ReadonlySet<string>>>;

/** What a graph is made of. Nodes are described on demand, so that JSON can be written without holding them all. */
export interface GraphParts {
  readonly nodes: ReadonlyMap<string, () => GraphNode>;
  readonly edges: readonly { key: string; source: string; target: string; attributes: GraphEdge }[];
}

/** What graphology's `export` would give for the graph of these parts. */
export function exportOf({ nodes, edges }: GraphParts): object {
  function* described(): Generator<object> {
    for (const [key, describe] of nodes) yield { key, attributes: describe() };
  }
  const options = { type: 'directed', multi: true, allowSelfLoops: true };
  return { options, attributes: GRAPH_ATTRIBUTES, nodes: described(), edges };
}

export function graphPartsOf(
  { workspace, loader, catalog, declared }: Project,
  calls: Calls,
  readers: Readers,
): GraphParts {
  const nodes = new Map<string, () => GraphNode>();
  const edges: GraphParts['edges'][number][] = [];
  const degrees = new Map<string, number>();

  const add = (id: string, node: GraphNode): unknown => nodes.set(id, () => node);
  const connect = (source: string, target: string, edge: Omit<GraphEdge, 'order'>): void => {
    const order = degrees.get(source) ?? 0;
    degrees.set(source, order + 1);
    edges.push({ key: `${source}>${order}`, source, target, attributes: Object.assign(edge, { order }) });
  };
  const contain = (from: string, to: string): void => connect(from, to, { kind: 'contains', possible: false });

  const collectionNode = (name: string, collection: Collection | undefined): string => {
    const id = `collection:${name}`;
    const { version = null, isAssumed } = collection ?? {};
    const attributes = { name, version, installed: isAssumed === false, ...(isAssumed && { assumed: true as const }) };
    if (!nodes.has(id)) add(id, { type: 'collection', ...attributes });
    return id;
  };

  const moduleNode = (fqcn: string, { path, failure }: Resolution, collections: CollectionSet): string => {
    const id = `module:${fqcn}`;
    if (nodes.has(id)) return id;
    const [collection, name] = splitFqcn(fqcn);
    const file = collections.get(collection)?.isAssumed ? null : path && workspace.label(path);
    add(id, { type: 'module', name, fqcn, collection, file, found: !failure });
    if (!isCorePrefix(collection)) contain(collectionNode(collection, collections.get(collection)), id);
    return id;
  };

  const { info, root } = workspace.source;
  add(PROJECT, {
    type: 'project',
    name: info.kind === 'directory' ? basename(root) : info.location,
    requirements: describeRequirements(workspace, declared),
  });
  for (const own of catalog.ownCollections) contain(PROJECT, collectionNode(own.name, own));

  const lookup = noLogLookupOf(catalog, calls);
  const describer = new NodeDescriber(loader, calls, lookup);
  const units = [...calls.playbooks, ...calls.roles, ...calls.taskFiles];
  const definitions = new Map<Definition, readonly Call[]>(units.map((unit) => [unit, calls.from(unit)]));
  definitions.forEach((outgoing, definition) => {
    nodes.set(definition.id, () => describer.describe(definition));
    for (const { target } of outgoing) if (!definitions.has(target)) definitions.set(target, calls.from(target));
  });

  definitions.forEach((outgoing, definition) => {
    const { id } = definition;
    const modules: string[] = [];
    for (const { resolution, collections } of definition.type === 'task' ? calls.loadsOf(definition) : []) {
      const { module } = resolution;
      if (module === null || modules.includes(module)) continue;
      modules.push(module);
      const target = moduleNode(module, resolution, collections);
      connect(id, target, { kind: 'module', possible: false });
    }
    const notifies = definition.type === 'task' || definition.type === 'block' ? calls.notifies.get(definition) : [];
    for (const call of notifies ? [...outgoing, ...notifies] : outgoing)
      connect(id, call.target.id, edgeOf(call, lookup));
    // Tags may have left a reader out.
    for (const [reader, names] of readers.get(definition) ?? [])
      if (definitions.has(reader)) connect(id, reader.id, { kind: 'variable', possible: false, variables: [...names] });
  });

  // Each file and role also hangs from what holds it, whether or not that calls it.
  const known = [...[...calls.collections.values()].flatMap(({ found }) => found ?? []), ...catalog.ownCollections];
  for (const unit of units) {
    const role = unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined;
    if (role && nodes.has(role.id)) {
      if (!definitions.get(role)?.some(({ target }) => target === unit)) contain(role.id, unit.id);
      continue;
    }
    const collection = known.findLast(({ path }) => isWithin(path, unit.path));
    contain(collection ? collectionNode(collection.name, collection) : PROJECT, unit.id);
  }
  return { nodes, edges };
}

function edgeOf(
  { kind, possible = false, section, tasksFrom, passes }: Call,
  lookup: NoLogLookup,
): Omit<GraphEdge, 'order'> {
  const edge: Omit<GraphEdge, 'order'> = { kind, possible };
  if (section) edge.section = section;
  if (tasksFrom) edge.tasksFrom = tasksFrom;
  if (kind !== 'role' && kind !== 'dependency' && kind !== 'import_playbook') return edge;
  const keywords = [...(passes ?? [])].filter(([key]) => !/^(role|name|(.*\.)?import_playbook)$/.test(key));
  if (keywords.length > 0)
    edge.keywords = shownObject((flagOf(passes?.get('no_log')) ? withheldKeywords : toJsonObject)(keywords), {
      lookup,
    });
  return edge;
}
