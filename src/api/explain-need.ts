import { Jq } from '../awx/jq/run.js';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import type { Need } from '../catalog/modules/need/judge.js';
import { splitFqcn } from '../catalog/plugins.js';
import { judgeModules, type Judgement } from '../coverage/module-status.js';
import type { ModuleRow } from '../coverage/types.js';
import { openContent } from '../project/open-by-name.js';
import { Judge } from '../queries/judge/judge.js';
import type { TextSource } from '../source/open.js';
import { assess } from './assess.js';
import { follow } from './follow.js';
import { settingsOf } from './options.js';
import type { ScanOptions } from './scan.js';

/** What was made of one module. */
export interface Explanation extends Pick<ModuleRow, 'fqcn' | 'tasks' | 'status' | 'detail' | 'query' | 'assumed'> {
  readonly need: Need;
}

/** Explains the modules that a name stands for: in the source's tasks, or else from its root. */
export async function explainNeed(
  source: string | TextSource,
  options: ScanOptions,
  name: string,
): Promise<Explanation[]> {
  const settings = settingsOf('scan', options);
  using project = await openContent(source, settings);
  const { modules, tasks } = await assess(await follow(project, settings));
  const written = new Set(tasks.filter(({ action }) => action === name).map(({ module }) => module));
  const rows = modules.filter(({ fqcn }) => fqcn === name || fqcn.endsWith(`.${name}`) || written.has(fqcn));
  if (rows.length > 0) return rows;

  const resolution = project.catalog.rootScope.resolve(name);
  await using jq = new Jq();
  const use = { resolution, collections: project.catalog.rootScope.collections };
  const judgements = await judgeModules(new Judge(project, jq), [use]);
  const { need, verdict } = judgements.get(resolution) as Judgement;
  if (!need || resolution.module === null) {
    const known = modules.flatMap(({ fqcn }) => [fqcn, splitFqcn(fqcn)[1]]);
    const guess = didYouMean(name, known);
    throw new PlaygraphError(
      `No module ${name} was found.${guess || ' Give its full name, such as community.general.ini_file.'}`,
    );
  }

  const isAssumed = use.collections.isAssumed(resolution.module);
  return [{ fqcn: resolution.module, tasks: 0, need, ...verdict, ...(isAssumed && { assumed: true }) }];
}
