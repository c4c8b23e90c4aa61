import { basename } from 'node:path';
import type { Json, JsonObject } from '../base/json.js';
import { Lines } from '../base/lines.js';
import { redact } from '../base/redact.js';
import type { Definition } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { keywordsInForce, type InForce } from '../calls/inherited-keywords.js';
import { BLOCK_SECTIONS, PLAY_SECTIONS } from '../content/keywords.js';
import type { ContentLoader } from '../content/loader.js';
import { argumentsOf, loopKeyOf } from '../content/module-args.js';
import type { Play } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import { withoutSecrets } from '../content/secret-text.js';
import { shownJson, shownObject, type NoLogLookup } from '../content/secret-values.js';
import { withheld, withheldArguments, withheldKeywords } from '../content/secrets.js';
import { guardOfArguments, guardOfLoop } from '../content/task-secrets.js';
import { actionOf, nameOf, type Block, type Task } from '../content/task.js';
import { toJson, toJsonObject, type Value } from '../yaml/values.js';
import type { GraphNode, TaskNode } from './types.js';

type Written = Pick<
  TaskNode,
  'name' | 'file' | 'line' | 'endLine' | 'comment' | 'keywords' | 'tags' | 'conditions' | 'effective'
>;

const parse = (text: string): Json => shownJson(JSON.parse(text) as Json);

/** Gives each definition the attributes of its node. */
export class NodeDescriber {
  readonly #inForce: (definition: Definition) => InForce;

  constructor(
    private readonly loader: ContentLoader,
    private readonly calls: Calls,
    private readonly lookup: NoLogLookup,
  ) {
    this.#inForce = keywordsInForce(calls);
  }

  describe(definition: Definition): GraphNode {
    const file = this.loader.workspace.label(definition.path);
    switch (definition.type) {
      case 'playbook':
      case 'taskfile':
        return { type: definition.type, name: basename(file), file };
      case 'role':
        return {
          type: 'role',
          name: definition.name,
          file,
          defaults: this.#roleVariables(definition, 'defaults'),
          variables: this.#roleVariables(definition, 'vars'),
          metadata: shownObject(toJsonObject(definition.metadata)),
        };
      case 'play':
        return { type: 'play', ...this.#written(definition, ['roles', ...PLAY_SECTIONS]) };
      case 'block':
        return { type: 'block', ...this.#written(definition, BLOCK_SECTIONS) };
      case 'task':
        return this.#task(definition);
    }
  }

  #task(task: Task): TaskNode {
    const keyword = loopKeyOf(task);
    const isSecret = this.calls.isSecret(task);
    const modules = this.calls.loadsOf(task).map(({ resolution }) => resolution.module);
    const written = this.#written(task, [task.actionKeyword ?? task.action ?? '', 'args']);
    // Spread among other members, it would be copied key by key.
    const { name, file, line, endLine, comment, keywords, tags, conditions, effective } = written;
    const args = isSecret ? withheldArguments(task, argumentsOf(task)) : toJsonObject(argumentsOf(task));
    const loop = keyword === undefined ? null : { keyword, value: this.#items(task, keyword) };
    if (loop) keywords[loop.keyword] = loop.value;
    return {
      type: 'task',
      name,
      file,
      line,
      endLine,
      comment,
      keywords,
      tags,
      conditions,
      effective,
      action: actionOf(task),
      module: modules.find((module) => module !== null) ?? null,
      arguments: shownObject(args, guardOfArguments(task, this.lookup)),
      loop,
      handler: this.calls.handlers.has(task),
    };
  }

  #items(task: Task, keyword: string): Json {
    const items = task.data.get(keyword);
    if (this.calls.isSecret(task)) return withheld(items);
    return shownJson(toJson(items), guardOfLoop(task, keyword, this.lookup));
  }

  #written(definition: Play | Block | Task, notKeywords: readonly string[]): Written {
    const { path, line, data } = definition;
    const { tags, conditions, values } = this.#inForce(definition);
    const shown = this.calls.isSecret(definition) ? withheldKeywords : toJsonObject;
    const [keywords, effective]: [[string, Value][], Written['effective']] = [[], {}];
    data.forEach((value, key) => key === 'name' || notKeywords.includes(key) || keywords.push([key, value]));
    values.forEach((texts, key) => (effective[key] = texts.map(parse)));
    return {
      name: nameOf(definition),
      file: this.loader.workspace.label(path),
      line,
      endLine: data.endLine,
      comment: commentAbove(this.loader.lines(path), line),
      keywords: shownObject(shown(keywords), { lookup: this.lookup }),
      tags: [...tags],
      conditions: conditions.map(parse),
      effective,
    };
  }

  #roleVariables(role: Role, folder: 'defaults' | 'vars'): JsonObject {
    return shownObject(toJsonObject(this.loader.roleVariables(role)[folder].flatMap(({ data }) => [...data])));
  }
}

/** A `#` line indented deeper than the item belongs to the value above it, most often a script. */
function commentAbove(lines: Lines, line: number): string | null {
  const above = lines.at(line - 1).trim();
  if (above !== '-' && !above.startsWith('#')) return null;
  const first = above === '-' ? line - 1 : line;
  const indent = lines.at(first).search(/\S/);
  const found: string[] = [];
  for (let each = first - 1; each > 0; each--) {
    const [, spaces, text] = /^( *)#+ ?(.*)$/.exec(lines.at(each)) ?? [];
    if (spaces === undefined || spaces.length > indent) break;
    found.push(text?.trimEnd() ?? '');
  }
  return found.length > 0 ? withoutSecrets(redact(found.reverse().join('\n'))) : null;
}
