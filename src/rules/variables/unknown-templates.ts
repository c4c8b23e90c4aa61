import { join } from 'node:path';
import { cachedFor, groupBy } from '../../base/maps.js';
import { isWithin, upwards } from '../../base/paths.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import type { ContentLoader } from '../../content/loader.js';
import { isTemplate } from '../../jinja/template.js';
import type { Variable } from '../../variables/precedence.js';
import { asMapping, toJsonObject } from '../../yaml/values.js';
import type { Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';

/** `lookup('template', path)`, where the path is not one text in quotes. */
const LOOKS_UP_ANY = /\(\s*\\?["'][\w.]*template\\?["']\s*,\s*(?!\s|\\?["'][^"'{]*["']\s*[,)])/;
const MOST_CALL_PATHS = 8;

/**
 * Gives, for a variable that nothing is known to read, a task that may read it by rendering a template whose path only
 * a run can tell.
 */
export function unknownTemplateReader({
  project,
  content,
  tasks,
}: Analysis): (variable: Variable) => TaskView | undefined {
  const { workspace } = project;
  const { callers, reader } = content.flow;
  const renderers = tasks.flatMap((view) => {
    const role = callers.roleOf(view.task)?.path;
    const source = view.is(/^(win_)?template$/) ? view.text('src') : '';
    const isFound =
      source !== '' &&
      !/^\{\{[^}]*\}\}$/.test(source) &&
      reader.find(source, { path: view.task.path, role }).length > 0;
    const isUnknown =
      source === ''
        ? namesTemplates(project.loader, view.task.path) &&
          LOOKS_UP_ANY.test(JSON.stringify(toJsonObject(view.task.data)))
        : !isFound && (isTemplate(source) || source.startsWith('/'));
    if (!isUnknown) return [];
    // A role with templates of its own most likely renders one of those, and they have all been read.
    const hasOwn = role !== undefined && workspace.files.isFolder(join(role, 'templates'));
    const around: ContentItem[] = hasOwn ? [view.task] : callers.pathsTo(view.task, MOST_CALL_PATHS).flat();
    return [{ view, around: [...new Set(around)] }];
  });
  if (renderers.length === 0) return () => undefined;
  const templates = workspace.files
    .under(workspace.source.root, (name) => name.startsWith('.'))
    .filter((path) => /\.(j2|jinja2?)$|(^|\/)templates\//.test(workspace.label(path)));
  const inTemplates = new Set(templates.flatMap((path) => reader.template(path).uses.map(({ name }) => name)));
  const holders = renderers.flatMap(({ view, around }, order) => around.map((item) => ({ view, item, order })));
  const byPath = groupBy(holders, ({ item }) => item.path);
  return (variable) => {
    const places =
      variable.kind === 'role-default' || variable.kind === 'role-vars' ? [...upwards(variable.path)] : [variable.path];
    const [first] = places
      .flatMap((path) => byPath.get(path)?.find(({ item }) => defines(item, variable)) ?? [])
      .sort((a, b) => a.order - b.order);
    return first?.view ?? (inTemplates.has(variable.name) ? renderers[0]?.view : undefined);
  };
}

/** Few files have the lookup at all, and one search of the text spares one in each task. */
const namesTemplates = cachedFor((loader: ContentLoader, path: string) => /template\\*["']/.test(loader.text(path)));

/** Whether a variable is one that a piece of content gives to all that it holds. */
function defines(item: ContentItem, { kind, path, line }: Variable): boolean {
  if (isType(item, 'role')) return (kind === 'role-default' || kind === 'role-vars') && isWithin(item.path, path);
  if (!('data' in item) || !item.data || item.path !== path) return false;
  const kinds = isType(item, 'play')
    ? /^(play-vars|vars_prompt)$/
    : /^(task-vars|block-vars|include-param|role-param)$/;
  if (!kinds.test(kind)) return false;
  // The variables of a task inside a block are not the block's.
  const own = isType(item, 'block') ? asMapping(item.data.get('vars')) : item.data;
  return own !== undefined && own.line <= line && line <= own.endLine;
}
