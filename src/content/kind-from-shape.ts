import { memoized } from '../base/maps.js';
import { isTemplate } from '../jinja/template.js';
import { asText, Mapping, Sequence, type Value } from '../yaml/values.js';
import { BLOCK_SECTIONS, PLAY_SECTIONS } from './keywords.js';
import { readAction, takesRawText } from './module-args.js';
import { importKeyOf } from './parse.js';

/** Whether ansible-core knows a short module name. */
export type KnowsModule = (name: string) => boolean;

const FQCN = /^[a-z_][a-z\d_]*(\.[a-z_][a-z\d_]*)(\.\w+)+$/;

/** Whether the text's top level is a list, told from its first line of content. Only lists hold plays or tasks. */
export function startsWithList(text: string): boolean {
  const first = /^(?:--- )?(?!---|%)[ \t]*([^#\s].?)/m.exec(text)?.[1] ?? '';
  return /^(-\s?$|[[&!])/.test(first);
}

/** Whether text that is not valid YAML was meant as a playbook or task list. */
export function readsLikeAnsible(text: string): boolean {
  return (
    startsWithList(text) &&
    /^[ \t[{-]*"?(hosts|import_playbook|(include|import)_(tasks|role)|register|set_fact|ansible\.builtin\.\w+)"?:/m.test(
      text,
    )
  );
}

export function isPlaybookShaped(value: Value | undefined): boolean {
  return value instanceof Sequence && holdsPlays(value);
}

const holdsPlays = memoized((value: Sequence): boolean => {
  const entries = mappingsOf(value);
  const isEntry = (entry: Mapping): boolean =>
    isPlay(entry) || importKeyOf(entry)?.endsWith('import_playbook') === true;
  const plays = entries.filter(isEntry).length;
  // One stray entry does not make a playbook of a task list, nor the other way round.
  return (
    plays > 0 &&
    plays >= entries.filter((entry) => !isEntry(entry) && !importKeyOf(entry) && !readAction(entry).refusal).length
  );
});

const PLAY_BODY = ['roles', 'gather_facts', 'vars_files', 'vars_prompt', ...PLAY_SECTIONS];
const PLAY_SETTINGS =
  /^(hosts|name|vars|tags|become\w*|sudo\w*|connection|remote_user|user|serial|strategy|collections|module_defaults)$/;
const MISSPELT_SECTION = /^((pre|post)[-_]?)?tasks?$|^handler$/i;

/** Other tools list `hosts` too (Ingress TLS, inventories as data), so a play also needs a body or only play keywords. */
function isPlay(entry: Mapping): boolean {
  if (!entry.has('hosts'))
    return (
      (entry.has('gather_facts') && entry.has('tasks')) ||
      PLAY_SECTIONS.some((key) => entry.has(key) && mappingsOf(entry.get(key)).some(hasQualifiedAction))
    );
  const holdsTasks = ([key, value]: [string, Value]): boolean =>
    mappingsOf(value).some(
      (item) => MISSPELT_SECTION.test(key) || /^ansible\.builtin\./.test(readAction(item).action ?? ''),
    );
  return (
    PLAY_BODY.some((key) => entry.has(key)) ||
    [...entry.keys()].every((key) => PLAY_SETTINGS.test(key)) ||
    [...entry].some(holdsTasks)
  );
}

function hasQualifiedAction(item: Mapping): boolean {
  return FQCN.test(readAction(item).action ?? '');
}

/** Whether a list that is in no `tasks` folder holds tasks: most items could be tasks, and one clearly is. */
export function isTaskListShaped(value: Value | undefined, knowsModule: KnowsModule): boolean {
  const verdicts = leavesOf(value).map((item) => taskLikeness(item, knowsModule));
  return verdicts.includes('clear') && verdicts.filter((verdict) => verdict === 'no').length * 2 < verdicts.length;
}

/** The lower bar for a list that is expected to hold tasks: some item names exactly one module. */
export function couldBeTasks(value: Value | undefined): boolean {
  return leavesOf(value).some((item) => !readAction(item).refusal);
}

/** Whether a list that lies among task files is none: no item names one module, or has a key that only a task would. */
export function isListOfData(value: Value | undefined, knowsModule: KnowsModule): boolean {
  if (!(value instanceof Sequence) || value.items.length === 0) return false;
  const isOfTask = (key: string): boolean => TASK_MARK.test(key) || FQCN.test(key) || knowsModule(key);
  return mappingsOf(value).every(
    (item) =>
      ![...item.keys()].some(isOfTask) &&
      // One key beside a name may be a module that is not installed, unless it has a value that no module takes.
      taskLikeness(item, knowsModule) === 'no' &&
      [...item.keys()].some((key) => key !== 'name'),
  );
}

const TASK_MARK =
  /^(block|when|register|notify|become|delegate_to|loop|with_\w+|(local_)?action|(changed|failed)_when|ignore_errors|include)$/;

function leavesOf(value: Value | undefined, leaves: Mapping[] = []): Mapping[] {
  for (const item of mappingsOf(value)) {
    if (item.get('block') instanceof Sequence) for (const key of BLOCK_SECTIONS) leavesOf(item.get(key), leaves);
    else leaves.push(item);
  }
  return leaves;
}

function taskLikeness(item: Mapping, knowsModule: KnowsModule): 'clear' | 'possible' | 'no' {
  const { action, actionKeyword, refusal } = readAction(item);
  if (action === null || refusal) return 'no';
  const args = actionKeyword ? null : item.get(action);
  const takesThem =
    args === null || args instanceof Mapping || isTemplate(args) || takesRawText(action) || asText(args)?.includes('=');
  if (!takesThem) return 'no';
  const hasRunKeyword = ['register', 'delegate_to', 'changed_when', 'with_items'].some((key) => item.has(key));
  return FQCN.test(action) || knowsModule(action) || hasRunKeyword ? 'clear' : 'possible';
}

function mappingsOf(value: Value | undefined): Mapping[] {
  return value instanceof Sequence ? value.items.filter((item) => item instanceof Mapping) : [];
}
