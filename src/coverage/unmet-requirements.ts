import { problem } from '../base/diagnostics.js';
import type { CollectionUse } from '../calls/calls.js';
import type { Collection } from '../catalog/collection.js';
import { satisfies } from '../catalog/versions.js';
import type { DeclaredRequirement } from '../content/requirements.js';
import type { Project } from '../project/open.js';
import { asMapping } from '../yaml/values.js';

export const isNamed = ({ type, name }: DeclaredRequirement): boolean =>
  type === 'collection' && /^\w+\.\w+$/.test(name);

/** Reports the declared collections that are missing or of another version, and the used ones that are not declared. */
export function checkRequirements(
  { workspace, catalog, declared }: Project,
  used: ReadonlyMap<string, CollectionUse>,
): void {
  const find = (name: string): Collection | undefined =>
    used.get(name)?.found ?? catalog.rootScope.collections.get(name);

  const ofProject = new Set(declared.filter((each) => !each.isForImage).map(({ name }) => name));
  const effective = declared.filter((each) => isNamed(each) && !(each.isForImage && ofProject.has(each.name)));
  for (const { name, version: range, isRange, path, line } of effective) {
    const { version, isAssumed } = find(name) ?? {};
    if (version === undefined) {
      const message = `${name} is declared but not installed. Use --install, or give its place with --collections-path.`;
      workspace.diagnostics.add(path, problem('warning', 'requirement-missing', line, message));
    } else if (version !== null && range !== null && isRange && satisfies(version, range) === false) {
      const message = `${name} ${version} is ${isAssumed ? 'assumed' : 'installed'}, but ${range} is declared, so the job's coverage may differ. Use --install.`;
      workspace.diagnostics.add(path, problem('warning', 'requirement-version', line, message));
    }
  }

  // What a declared collection depends on is installed with it.
  const provided = new Set([...declared.filter(isNamed), ...catalog.ownCollections].map(({ name }) => name));
  for (const name of provided) {
    for (const dependency of asMapping(find(name)?.manifest?.get('dependencies'))?.keys() ?? [])
      provided.add(dependency);
  }
  const collections = declared.filter(({ type }) => type === 'collection');
  const unnamed = collections.filter((each) => !isNamed(each));
  const usual = catalog.sourceCollection ? 'galaxy.yml' : 'collections/requirements.yml';
  const file = collections[0] ? workspace.label(collections[0].path) : usual;

  for (const [name, { found, site }] of used) {
    const isBundled = found && workspace.contains(found.path) && collections.length === 0;
    const isFromUrl = unnamed.some((each) => each.name.replaceAll(/[-_/]/g, '.').includes(name.replaceAll('_', '.')));
    if (provided.has(name) || !site || !workspace.contains(site.path) || isBundled || isFromUrl) continue;
    const range = found?.version ? `>=${found.version}` : '*';
    const addition = /galaxy\.yml$|MANIFEST\.json$/.test(file)
      ? `dependencies: in ${file}: ${name}: "${range}"`
      : `collections: in ${file}: - {name: ${name}, version: "${range}"}`;
    const caveat = unnamed.length > 0 ? ', unless it is one of those given by URL' : '';
    const severity = collections.length > 0 && unnamed.length === 0 ? 'warning' : 'info';
    workspace.diagnostics.add(
      site.path,
      problem(
        severity,
        'requirement-undeclared',
        site.line,
        `${name} is used but not declared${caveat}. Add under ${addition}`,
      ),
    );
  }
}
