import { didYouMean } from '../../base/did-you-mean.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { providedHint, providesModule } from '../../project/provided.js';
import { defineRule } from '../define-rule.js';
import { rangeNote } from './declared-range.js';

export default defineRule({
  id: 'unresolved-module',
  description: "A task's module is found",
  severity: 'error',
  tags: ['correctness'],
  on: ['task'],
  inspect(context, view, analysis) {
    const { task, loads, resolution } = view;
    const { failure, module, missingCollection } = resolution;
    const { catalog, config } = analysis.project;
    if (!failure || task.action === null || task.refusal || providesModule(config.provided, task.action, resolution))
      return;
    if (failure === 'collection-missing')
      return context.report(
        `${task.action} needs the collection ${missingCollection}. Install it, or give its place with --collections-path.${providedHint('modules')}`,
      );
    if (failure !== 'module-missing') return;
    const [collection, name] = module === null ? ['ansible.builtin', task.action] : splitFqcn(module);
    const collections = loads[0]?.collections;
    const holder = module === null ? collections?.all().find((each) => each.plugin('modules', name)) : undefined;
    const home = collections?.get(collection);
    const hint = holder
      ? ` Did you mean ${holder.name}.${name}?`
      : didYouMean(name, (home ?? catalog.core).pluginNames('modules'));
    context.report(
      `The module ${task.action} was not found${home?.version ? ` in ${collection} ${home.version}` : ''}.${hint + rangeNote(view, analysis) || providedHint('modules')}`,
    );
  },
});
