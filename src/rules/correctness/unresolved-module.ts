import { splitFqcn } from '../../catalog/plugins.js';
import { didYouMean } from '../../source/suggest.js';
import { defineRule } from '../analysis.js';

export default defineRule({
  id: 'unresolved-module',
  description: "A task's module is found",
  severity: 'error',
  tags: ['correctness'],
  on: ['task'],
  inspect(context, { task, ways, resolution: { failure, module, missingCollection } }, { project: { catalog } }) {
    if (task.action === null || task.fault) return;
    if (failure === 'collection-missing')
      return context.report(
        `${task.action} needs the collection ${missingCollection}. Install it, or give its place with --collections-path.`,
      );
    if (failure !== 'module-missing') return;
    const [collection, name] = module === null ? ['ansible.builtin', task.action] : splitFqcn(module);
    const collections = ways[0]?.collections;
    const holder = module === null ? collections?.all().find((each) => each.plugin('modules', name)) : undefined;
    const home = collections?.get(collection);
    const hint = holder
      ? ` Did you mean ${holder.name}.${name}?`
      : didYouMean(name, (home ?? catalog.core).pluginNames('modules'));
    context.report(
      `The module ${task.action} was not found${home?.version ? ` in ${collection} ${home.version}` : ''}.${hint}`,
    );
  },
});
