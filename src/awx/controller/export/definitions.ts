import { basename, dirname } from 'node:path';
import { groupBy, unique } from '../../../base/maps.js';
import { importKeyOf } from '../../../content/parse.js';
import type { Lookup } from '../../../jinja/evaluate.js';
import { listOf } from '../../../jinja/filters.js';
import { asMapping, asText, Mapping, Sequence, type Value } from '../../../yaml/values.js';
import type { ExportFiles } from './files.js';
import { Findings, type Definitions } from './findings.js';
import { kindOfModule, VARIABLES } from './kinds.js';
import { Scope } from './scope.js';
import { ExportSearch } from './search.js';
import { PlayWalker } from './walker.js';

/** Finds the variables and the tasks that define a controller's records. */
export function readDefinitions(
  files: ExportFiles,
  extra: ReadonlyMap<string, Value>,
  note: (message: string) => void,
): Definitions {
  const all = [...files.listed];
  const entriesOf = (path: string): Mapping[] =>
    files
      .documents(path)
      .flatMap((each) => (each instanceof Sequence ? each.items.flatMap((item) => asMapping(item) ?? []) : []));
  const outsideRoles = all.filter((path) => !files.ofRoles.has(path));
  const mappings = outsideRoles.flatMap((path) =>
    files.documents(path).flatMap((each) => (each instanceof Mapping ? { path, mapping: each } : [])),
  );
  const playbooks = outsideRoles.filter((path) => entriesOf(path).some(isOfPlaybook));
  const ofFiles = lookupIn(mappings.map(({ mapping }) => mapping));
  const ofPlays = lookupIn(playbooks.flatMap(entriesOf).flatMap((play) => asMapping(play.get('vars')) ?? []));
  const search = new ExportSearch(files, unique(playbooks.map((path) => dirname(path))));
  const findings = new Findings(files, note);
  const walker = new PlayWalker(search, findings, { extra, ofFiles, ofPlays });

  // What imports or includes comes first, so that the file which it names is read with its variables.
  const callersFirst = (paths: readonly string[], calls: (path: string) => boolean): string[] =>
    unique([...paths.filter(calls), ...paths]);
  for (const path of callersFirst(playbooks, (each) => entriesOf(each).some(importKeyOf))) walker.startPlaybook(path);
  const lists = all.filter((path) => entriesOf(path).length > 0 && !playbooks.includes(path));
  const includes = (path: string): boolean =>
    entriesOf(path).some((entry) => [...entry.keys()].some((key) => /(include|import)_(tasks|role)$/.test(key)));
  for (const path of callersFirst(callersFirst(lists, includes), (each) => /^main\./.test(basename(each))))
    walker.startTasks(path);

  const anywhere: Lookup = (name) => {
    const found = [...(ofFiles(name) ?? []), ...(ofPlays(name) ?? [])];
    return extra.has(name) ? [extra.get(name) ?? null] : found;
  };
  const scopeOf = (file: string): Scope => new Scope(anywhere, search, { file, isOfVariables: true });
  for (const { path, mapping } of mappings)
    if (!findings.hasOffered(mapping)) findings.offer(mapping, path, scopeOf(path), true);
  for (const path of outsideRoles) findings.offer(byAssetType(entriesOf(path)), path, scopeOf(path), true);
  return findings.inOrderOf(all);
}

/** `tower-cli receive` wrote one list of all kinds. This gives it the form that `awx export` writes. */
function byAssetType(entries: readonly Mapping[]): Mapping {
  const variables = new Mapping();
  for (const [kind, assets] of groupBy(entries, (entry) => kindOfModule(asText(entry.get('asset_type')) ?? '')))
    if (kind)
      variables.set(VARIABLES[kind][0], Object.assign(listOf(assets), { lines: assets.map(({ line }) => line) }), 1);
  return variables;
}

function isOfPlaybook(entry: Mapping): boolean {
  return entry.has('hosts') || (importKeyOf(entry)?.endsWith('import_playbook') ?? false);
}

function lookupIn(mappings: readonly Mapping[]): Lookup {
  const byName = groupBy(
    mappings.flatMap((mapping) => [...mapping]),
    ([name]) => name,
  );
  return (name) => byName.get(name)?.map(([, value]) => value);
}
