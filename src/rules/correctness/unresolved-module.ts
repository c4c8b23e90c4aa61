import { dirname } from 'node:path';
import { didYouMean, Spelling } from '../../base/did-you-mean.js';
import { cachedFor, memoized } from '../../base/maps.js';
import { upwards } from '../../base/paths.js';
import { redact } from '../../base/redact.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn, type PluginHome } from '../../catalog/plugins.js';
import { providedHint, providesModule } from '../../project/provided.js';
import { brokenCollectionInWords } from '../../report/sentences/jobs.js';
import { defineRule, type Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';
import { rangeNote } from './declared-range.js';

const holderOf = cachedFor((collections: CollectionSet, name: string) =>
  collections.all().find((each) => each.plugin('modules', name)),
);

const spellingOf = memoized((home: PluginHome) => new Spelling(home.pluginNames('modules')));

export default defineRule({
  id: 'unresolved-module',
  description: "A task's module is found",
  severity: 'error',
  needsModule: true,
  on: ['task'],
  inspect(context, view, analysis) {
    const { task, loads, resolution } = view;
    const { failure, module, missingCollection } = resolution;
    const { catalog, config } = analysis.project;
    if (!failure || task.action === null || task.refusal || providesModule(config.provided, task.action, resolution))
      return;
    const about = [task.action];
    if (failure === 'collection-missing')
      return context.report(
        `${task.action} needs the collection ${missingCollection}. Install it, or give its place with --collections-path.${providedHint('modules')}`,
        { about },
      );
    if (resolution.routingFault) {
      const why = brokenCollectionInWords(resolution.routingFault, (path) => analysis.project.workspace.label(path));
      return context.report(`The module ${task.action} can't be used. ${redact(why)}`, { about });
    }
    if (failure !== 'module-missing') return;
    const above = module === null ? pluginAbove(view, analysis) : undefined;
    if (above)
      return context.report(
        `The module ${task.action} is ${above}, which is found only if the run starts from a playbook beside its folder, or ansible.cfg names that folder.`,
        { about: [...about, above], severity: 'warning' },
      );
    const elsewhere = module === null ? pluginFiles(analysis).get(task.action) : undefined;
    if (elsewhere)
      return context.report(
        `The module ${task.action} was not found. There is ${elsewhere}, but Ansible does not look there from here, unless the environment or another ansible.cfg names its folder.`,
        { about },
      );
    const [collection, name] = module === null ? ['ansible.builtin', task.action] : splitFqcn(module);
    const collections = loads[0]?.collections;
    const home = collections?.get(collection);
    const holder = module === null && collections ? holderOf(collections, name) : undefined;
    const hint = holder ? ` Did you mean ${holder.name}.${name}?` : didYouMean(name, spellingOf(home ?? catalog.core));
    context.report(
      `The module ${task.action} was not found${home?.version ? ` in ${collection} ${home.version}` : ''}.${hint + rangeNote(view, analysis) || providedHint('modules')}`,
      { about },
    );
  },
});

/** The source's modules and action plugins that no collection holds, by name. */
const pluginFiles = memoized(({ project: { workspace, catalog } }: Analysis) => {
  const paths = workspace.files.under(workspace.source.root, (name) =>
    /^\.|^(node_modules|ansible_collections)$/.test(name),
  );
  return new Map(
    paths.flatMap((path) => {
      const label = workspace.label(path);
      const name = /(?:^|\/)(?:library|modules|action|action_plugins)\/(\w+)\.(?:py|ps1)$/.exec(label)?.[1];
      return name === undefined || catalog.ownCollectionAround(path) ? [] : [[name, label] as const];
    }),
  );
});

/** A playbook that seems to stand alone is often imported, by a templated name, from one further up. */
function pluginAbove({ task }: TaskView, { project: { workspace, catalog } }: Analysis): string | undefined {
  for (const folder of upwards(dirname(task.path), workspace.source.home)) {
    const { path } = catalog.rootScope.withPluginsOf(folder).resolve(task.action ?? '');
    if (path) return workspace.label(path);
  }
  return undefined;
}
