import { cachedFor } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { isFqcn } from '../../catalog/plugins.js';
import { isCorePrefix, type Resolution } from '../../catalog/resolve-module.js';
import { asTexts } from '../../yaml/values.js';
import { defineRule, type Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';

export default defineRule({
  id: 'short-module-name',
  description: 'A module is named by its FQCN',
  severity: 'warning',
  needsModule: true,
  on: ['task'],
  fixes: true,
  inspect(context, view, analysis) {
    const { task, resolution } = view;
    const { module } = resolution;
    const { action, data } = task;
    const { loader, catalog } = analysis.project;
    if (action === null || isFqcn(action) || module === null || module.startsWith('ansible.legacy.')) return;
    const line = data.lineOf(task.actionKeyword ?? action);
    const name = fullName(resolution);
    const isSafe =
      !task.actionKeyword &&
      !task.refusal &&
      isSame(catalog.rootScope.resolve(name), resolution) &&
      (analysis.content.calls.loads.get(task) ?? []).every(
        (load) => isSame(load.resolution, resolution) && fullName(load.resolution) === name,
      ) &&
      !mayBeShadowed(view, analysis);
    const find = isSafe ? onlyKey(loader.lines(task.path).at(line), action) : undefined;
    context.report(`Write ${action} as ${name}.`, {
      line,
      about: [action],
      fix: find === undefined ? undefined : { line, find, replace: find.replace(action, name) },
    });
  },
});

function isSame(other: Resolution, { module, reportedAs }: Resolution): boolean {
  return other.module === module && other.reportedAs === reportedAs && !other.failure;
}

/** A key as it is written on a line, if it stands there once. */
function onlyKey(text: string, name: string): string | undefined {
  const keys = text.match(/(?:^|[\s[{,])(["']?)\w+\1 *:/g)?.filter((key) => /\w+/.exec(key)?.[0] === name);
  return keys?.length === 1 ? keys[0] : undefined;
}

/**
 * The name that a short one stands for, before any redirect that other releases lack: `yum` is `dnf` only from 2.17,
 * and a collection's redirects come and go with its versions. Only ansible-core's moves to a collection are the same in all.
 */
function fullName({ module, redirects }: Resolution): string {
  if (redirects.length === 0) return module ?? '';
  const [first = '', second] = [...redirects, module ?? ''];
  const isMove = first.startsWith('ansible.builtin.') && second !== undefined && !second.startsWith('ansible.builtin.');
  return isMove ? second : first;
}

/** A collection under `collections:` that is not installed may have a module of the name, as awx.awx has `user`. */
function mayBeShadowed({ task, loads }: TaskView, analysis: Analysis): boolean {
  const { callers } = analysis.content;
  const ofRole = asTexts(callers.roleOf(task)?.metadata?.get('collections'));
  return loads.some(
    ({ collections }) =>
      ofRole.some((name) => isMissing(name, collections)) ||
      (listsMissing(analysis, collections) && callers.isUnder('collections', task)),
  );
}

const listsMissing = cachedFor((analysis: Analysis, collections: CollectionSet): boolean =>
  analysis.content.callers.written.some(({ data }) =>
    asTexts(data.get('collections')).some((name) => isMissing(name, collections)),
  ),
);

function isMissing(name: string, collections: CollectionSet): boolean {
  return !isCorePrefix(name) && !collections.get(name);
}
