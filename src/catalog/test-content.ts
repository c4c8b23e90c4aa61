import { dirname, join } from 'node:path';
import { cachedFor } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import type { Workspace } from '../source/workspace.js';
import { scenarioAt } from './molecule.js';

export type TestTool = 'Molecule' | 'ansible-test';

const TARGETS = /[/\\]tests[/\\]integration[/\\]targets[/\\]/;

/** The tool that runs a file or a role, if it lies in a Molecule scenario or among a collection's integration targets. */
export const testToolOf = cachedFor((workspace: Workspace, path: string): TestTool | null => {
  if (scenarioAt(workspace, dirname(path))) return 'Molecule';
  const at = path.search(TARGETS);
  const collection = path.slice(0, at);
  if (at < 0 || !isWithin(workspace.source.home, collection)) return null;
  const hasManifest = ['galaxy.yml', 'MANIFEST.json'].some((name) => workspace.files.isFile(join(collection, name)));
  return hasManifest ? 'ansible-test' : null;
});
