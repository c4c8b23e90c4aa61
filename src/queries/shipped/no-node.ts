import { existsSync } from 'node:fs';
import { remember } from '../../base/maps.js';
import { packagePath, packageText } from '../../base/package.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { parseYaml } from '../../yaml/parse.js';
import { asList, asText, asTexts, dig } from '../../yaml/values.js';

const decisions = new Map<string, Map<string, string>>();

/** Why a module touches no node, if the file that is shipped for its collection says so. */
export function shippedNoNode(fqcn: string): string | undefined {
  const [collection, name] = splitFqcn(fqcn);
  return remember(decisions, collection, () => decisionsFor(collection)).get(name);
}

function decisionsFor(collection: string): Map<string, string> {
  const file = `dist/queries/shipped/${collection}.yml`;
  if (!/^\w+\.\w+$/.test(collection) || !existsSync(packagePath(file))) return new Map();
  const groups = asList(dig(parseYaml(packageText(file)).value, 'no-node'));
  return new Map(
    groups.flatMap((group) =>
      asTexts(dig(group, 'modules')).map((name) => [name, asText(dig(group, 'because')) ?? '']),
    ),
  );
}
