import { basename } from 'node:path';
import { MultiDirectedGraph } from 'graphology';
import { isWithin } from '../base/paths.js';
import type { Call, Calls, Definition } from '../calls/calls.js';
import type { Collection } from '../catalog/collection.js';
import { splitFqcn } from '../catalog/plugins.js';
import { isCorePrefix, type Resolution } from '../catalog/resolve-module.js';
import { flagOf } from '../content/keywords.js';
import { describeRequirements } from '../content/requirements.js';
import { withheldKeywords } from '../content/secrets.js';
import type { Project } from '../project/open.js';
import { toJsonObject } from '../yaml/values.js';
import { NodeDescriber } from './node-attributes.js';
import type { CallGraph, GraphEdge } from './types.js';

const PROJECT = 'project';

export function buildGraph(
  { workspace, loader, catalog, declared }: Project,
  calls: Calls,
  readers: ReadonlyMap<Definition, ReadonlyMap<Definition, ReadonlySet<string>>>,
): CallGraph {
  const graph: CallGraph = new MultiDirectedGraph();
  graph.replaceAttributes({ format: 'playgraph-graph', version: 1 });

  const connect = (from: string, to: string, edge: Omit<GraphEdge, 'order'>): void => {
    const order = graph.outDegree(from);
    graph.addEdgeWithKey(`${from}>${order}`, from, to, { ...edge, order });
  };
  const contain = (from: string, to: string): void => connect(from, to, { kind: 'contains', possible: false });

  const collectionNode = (name: string, collection: Collection | undefined): string => {
    const id = `collection:${name}`;
    const attributes = { name, version: collection?.version ?? null, installed: collection !== undefined };
    if (!graph.hasNode(id)) graph.addNode(id, { type: 'collection', ...attributes });
    return id;
  };

  const moduleNode = (fqcn: string, { path, failure }: Resolution, home: Collection | undefined): string => {
    const id = `module:${fqcn}`;
    if (graph.hasNode(id)) return id;
    const [collection, name] = splitFqcn(fqcn);
    graph.addNode(id, { type: 'module', name, fqcn, collection, file: path && workspace.label(path), found: !failure });
    if (!isCorePrefix(collection)) contain(collectionNode(collection, home), id);
    return id;
  };

  const { info, root } = workspace.source;
  graph.addNode(PROJECT, {
    type: 'project',
    name: info.kind === 'directory' ? basename(root) : info.location,
    requirements: describeRequirements(workspace, declared),
  });
  for (const own of catalog.ownCollections) contain(PROJECT, collectionNode(own.name, own));

  const describer = new NodeDescriber(loader, calls);
  const units = [...calls.playbooks, ...calls.roles, ...calls.taskFiles];
  const definitions = new Set<Definition>(units);
  for (const definition of definitions) {
    graph.addNode(definition.id, describer.describe(definition));
    for (const { target } of calls.from(definition)) definitions.add(target);
  }

  for (const definition of definitions) {
    const { id } = definition;
    for (const { resolution, collections } of definition.type === 'task' ? calls.loadsOf(definition) : []) {
      const { module } = resolution;
      if (module === null) continue;
      const target = moduleNode(module, resolution, collections.get(splitFqcn(module)[0]));
      if (!graph.hasEdge(id, target)) connect(id, target, { kind: 'module', possible: false });
    }
    const notifies = definition.type === 'task' || definition.type === 'block' ? calls.notifies.get(definition) : [];
    for (const call of [...calls.from(definition), ...(notifies ?? [])]) connect(id, call.target.id, edgeOf(call));
    for (const [reader, names] of readers.get(definition) ?? [])
      connect(id, reader.id, { kind: 'variable', possible: false, variables: [...names] });
  }

  // Each file and role also hangs from what holds it, whether or not that calls it.
  const known = [...[...calls.collections.values()].flatMap(({ found }) => found ?? []), ...catalog.ownCollections];
  for (const unit of units) {
    const role = unit.type === 'taskfile' ? calls.roleOf.get(unit) : undefined;
    const collection = known.findLast(({ path }) => isWithin(path, unit.path));
    let owner = PROJECT;
    if (role && graph.hasNode(role.id)) owner = role.id;
    else if (collection) owner = collectionNode(collection.name, collection);
    if (!graph.hasEdge(owner, unit.id)) contain(owner, unit.id);
  }
  return graph;
}

function edgeOf({ kind, possible = false, section, tasksFrom, passes }: Call): Omit<GraphEdge, 'order'> {
  const isEntry = kind === 'role' || kind === 'dependency' || kind === 'import_playbook';
  const keywords = [...(passes ?? [])].filter(([key]) => !/^(role|name|(.*\.)?import_playbook)$/.test(key));
  const shown = flagOf(passes?.get('no_log')) ? withheldKeywords : toJsonObject;
  return {
    kind,
    possible,
    ...(section && { section }),
    ...(tasksFrom && { tasksFrom }),
    ...(isEntry && keywords.length > 0 && { keywords: shown(keywords) }),
  };
}
