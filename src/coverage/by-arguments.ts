// What a task's arguments make of its module's status.
import { cachedFor, unique } from '../base/maps.js';
import { withoutAliases, type ArgumentSet } from '../calls/arguments/request.js';
import type { TaskLoad } from '../calls/calls.js';
import { argumentsOf } from '../content/module-args.js';
import type { Task } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import type { Effect, Effects } from '../queries/judge/on-arguments.js';
import type { TaskRule } from '../queries/shipped/format.js';
import { optionNamingOwnHost, rulesFitting } from '../queries/shipped/task-rules.js';
import { asText } from '../yaml/values.js';
import { verdict } from './module-status.js';
import type { TaskVerdict, Verdict } from './types.js';

/** The effect of one thing that a task works on. It is `untold` if an argument that decides is not known. */
interface Outcome {
  readonly effect: Effect | 'untold';
  readonly rule: TaskRule | undefined;
  readonly set: ArgumentSet;
}

/** A task stores a node if any of its items or documents gives one, so it takes the first of these that it has. */
const BEST_FIRST: readonly Outcome['effect'][] = ['node', 'untold', 'varies', 'invocation', 'unnamed', 'no-node'];

export function byArguments(task: Task, load: TaskLoad, ofModule: Verdict, effects?: Effects): TaskVerdict {
  const { status, reason, query } = ofModule;
  if (status === 'exempt' || (status === 'unknown' && reason !== 'collection-missing' && reason !== 'query-unproven'))
    return ofModule;
  const { resolution, argumentSets } = load;
  const option = argumentSets && optionNamingOwnHost(resolution.module ?? '', argumentSets);
  if (option) {
    const twice = status === 'covered' ? " The module's query counts it a second time." : '';
    return verdict(
      'exempt',
      'inventory-host',
      `The option ${option} names the inventory host, which AWX counts already.${twice}`,
      query,
    );
  }
  if (!effects || effects.size === 0) return ofModule;

  const sets = argumentSets ?? setsOfState(asText(argumentsOf(task).get('state')));
  const { effect, deciding, values } = decide(effects, sets);
  const because = deciding[0]?.rule?.because ?? '';
  if (effect === 'no-node') return verdict('exempt', 'no-node', `${values}${because}`, query);
  // The version of a missing collection is not known, and it may bring a query of its own.
  if (reason === 'collection-missing') return ofModule;
  if (effect === 'unnamed') return verdict('blocked', 'result-unnamed', because, query);
  if (status !== 'covered') return ofModule;
  if (effect === 'invocation') return verdict('blocked', 'no-invocation', `${because} ${NO_INVOCATION}`, query);
  if (effect === 'varies') return verdict('unknown', 'result-varies', because, query);
  return effect === 'untold' ? withDoubt(ofModule, deciding[0] as Outcome) : ofModule;
}

/** Thousands of tasks share the same few lists of arguments. */
const decide = cachedFor((effects: Effects, sets: readonly ArgumentSet[]) => {
  const outcomes = sets.map((set) => outcomeOf(effects, set));
  const effect = BEST_FIRST.find((each) => outcomes.some((outcome) => outcome.effect === each));
  const deciding = outcomes.filter((outcome) => outcome.effect === effect);
  return { effect, deciding, values: effect === 'no-node' ? valuesInWords(deciding) : '' };
});

const NO_INVOCATION = 'Since ansible-core 2.21, results no longer include the arguments.';

/** The walk reads only the arguments that the shipped data names, since following every `state` would slow each scan. */
function setsOfState(state: string | undefined): readonly ArgumentSet[] {
  return [{ state: isTemplate(state) ? 'unknown' : [state ?? null] }];
}

function outcomeOf(effects: Effects, set: ArgumentSet): Outcome {
  const rules = rulesFitting([...effects.keys()], set);
  const effectOf = (rule: TaskRule | undefined): Effect => (rule && effects.get(rule)) ?? 'node';
  const possible = rules.map(effectOf);
  const effect = BEST_FIRST.find((each) => possible.some((other) => other === each)) ?? 'node';
  const isTold = effect !== 'node' || possible.every((each) => each === 'node');
  if (isTold) return { effect, rule: rules.find((rule) => effectOf(rule) === effect), set };
  // The last that may fit is the widest, and says best what is at stake.
  return { effect: 'untold', rule: rules.findLast((rule) => effectOf(rule) !== 'node'), set };
}

/** Such as "It works on Namespace, Secret. ", for the arguments of which a rule takes any value. */
function valuesInWords(outcomes: readonly Outcome[]): string {
  const [name] = Object.entries(outcomes[0]?.rule?.when ?? {}).find(([, wanted]) => wanted === '*') ?? [];
  const values = unique(outcomes.flatMap(({ set }) => set[name ?? ''] ?? [])).filter((each) =>
    /^\w+$/.test(each ?? ''),
  );
  return values.length > 0 ? `It works on ${values.join(', ')}. ` : '';
}

function withDoubt(ofModule: Verdict, { rule, set }: Outcome): TaskVerdict {
  const isOpen = (name: string): boolean => typeof set[name] === 'string' || (set[name]?.length ?? 0) > 1;
  const [name = 'an argument'] = [...Object.keys(rule?.when ?? {}), ...Object.keys(set)].filter(isOpen);
  const unknownArgument = withoutAliases(name);
  const detail = `The value of ${unknownArgument} is not known, and with some values the task gives no node. ${rule?.because}`;
  return { ...ofModule, detail, unknownArgument };
}
