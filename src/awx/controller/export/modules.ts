// The records that tasks of the controller's modules define.
import { isObject, type JsonObject } from '../../../base/json.js';
import type { Arguments } from '../../../content/task.js';
import { mappingOf } from '../../../jinja/filters.js';
import type { Value } from '../../../yaml/values.js';
import type { Context } from './context.js';
import type { Findings } from './findings.js';
import { isGroupOfModules, kindOfModule, listsOfRolesIn, withoutAliases, type RecordKind } from './kinds.js';
import type { Scope } from './scope.js';
import { isUnfilled, shown, textIn, UNFILLED } from '../fields.js';

export interface ModuleCall {
  readonly kind: RecordKind;
  readonly args: Arguments;
  readonly place: string;
}

/** Adds what one run of a task defines. */
export function readModuleCall(
  { kind, args, place }: ModuleCall,
  context: Context,
  scope: Scope,
  findings: Findings,
): void {
  const { openLoop, runs, start, items } = context;
  // This is a role's own task, and its list is read as a variable.
  if (listsOfRolesIn(openLoop ?? '').some(scope.lookup)) return;
  const own = mappingOf([...args].filter(([key]) => key !== '_variable_params'));
  const layers = [...defaultsOf(kind, context), args.get('_variable_params') ?? null, own].map((layer) =>
    findings.fill(layer, scope),
  );
  const record: JsonObject = Object.fromEntries(
    layers.filter(isObject).flatMap((layer) => Object.entries(withoutAliases(layer))),
  );
  const unknown = layers.find((layer) => typeof layer === 'string');
  // A task may also loop over templates only to change, schedule or remove them.
  const defines = record.state !== 'absent' && (kind !== 'template' || record.playbook !== undefined);
  if (defines && kind === 'template') for (const item of items) findings.taken.add(item);
  if (runs === 'never') {
    if (kind === 'template' && record.state !== 'absent' && openLoop === undefined)
      findings.note(
        `${place}: The template ${shown(textIn(record, 'name'))} was left out, since its condition is false.`,
      );
    return;
  }
  if (defines) for (const item of items) findings.loopedFor(kind).add(item);
  const isOpen = openLoop !== undefined && isUnfilled(record.name);
  const lacking = isOpen ? `the items of its loop${sourceOf(openLoop)}` : unknown && `its options${sourceOf(unknown)}`;
  findings.add(kind, {
    record: unknown === undefined ? record : { name: `${UNFILLED}The task at ${place}`, ...record },
    place,
    run: { start, isSure: runs === 'always' },
    ...(lacking && { unreadBecause: `The export has no value for ${lacking}. Set the variable with -e.` }),
  });
}

/** The template itself is not quoted, since it may be a query with a password. */
function sourceOf(template: string): string {
  const name = /\{\{[\s([-]*([a-z_][\w.]*)\s*[|}+]/i.exec(template)?.[1];
  return name ? ` (${name})` : '';
}

/** The weakest first: a group's defaults, then the module's. A nearer entry replaces a farther one whole. */
function defaultsOf(kind: RecordKind, { moduleDefaults }: Context): Value[] {
  const entries = moduleDefaults.flatMap((mapping) => [...mapping]);
  return [entries.find(([key]) => isGroupOfModules(key)), entries.find(([key]) => kindOfModule(key) === kind)].flatMap(
    (entry) => (entry ? [entry[1]] : []),
  );
}
