// A scan only says what `cover` would do, so it can take the choices from the built-in index. `cover` itself never does.
import { groupBy, unique } from '../../base/maps.js';
import { listedAs } from '../../catalog/built-in/read.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { NOT_AT_HAND } from '../assumed-file.js';
import { isAsRecorded, recordOf, type Recorded } from '../recorded.js';
import { collectionsExtending, shippedFile, shippedUnnamed } from '../shipped/read-shipped.js';
import { SWITCHED_OFF, type Choice } from './choice.js';
import { needOf, type ModuleChoice } from './context.js';

type Module = Pick<ModuleChoice, 'context' | 'resolution'>;

const collectionOf = ({ resolution }: Module): string => splitFqcn(resolution.module ?? '')[0];
const isAssumed = ({ context, resolution }: Module): boolean =>
  context.existing.collections.isAssumed(resolution.module);

/** The choices that need not be made, or can't be. Collections that share their kinds of resource are taken together. */
export function recordedChoices(modules: readonly Module[]): Map<Module, Choice> {
  const choices = new Map<Module, Choice>();
  const families = groupBy(
    modules.filter(({ context }) => context.isForecast),
    (module) => shippedFile(collectionOf(module)).extends ?? collectionOf(module),
  );
  for (const [base, family] of families) {
    const records = family.map(({ context, resolution }) =>
      recordOf(context.judge, resolution, context.existing.collections),
    );
    const contexts = unique(family.map(({ context }) => context));
    const isWhole =
      records.every((record) => record && !record.depends) && contexts.every((context) => isUndisturbed(context, base));
    for (const [index, module] of family.entries()) {
      const choice = isWhole || isAssumed(module) ? choiceOf(module, records[index]) : undefined;
      if (choice) choices.set(module, { ...choice, hasOwnQuery: records[index]?.own !== undefined });
    }
  }
  return choices;
}

/** Whether nothing bears on a choice but the collections as they were recorded. */
function isUndisturbed({ judge, existing, earlier }: Module['context'], base: string): boolean {
  const { loader, needRules } = judge.project;
  const { collections, queries } = existing;
  const family = collectionsExtending(base);
  const isOfOthers = [...queries.files.values()].some(({ collection, entries }) =>
    entries.some(
      ({ key }) =>
        family.includes(splitFqcn(key)[0]) && !(key.startsWith(`${collection}.`) && listedAs(collection)?.keys),
    ),
  );
  const setNames = family.filter((name) => listedAs(name)?.keys);
  return (
    earlier.size === 0 &&
    needRules.length === 0 &&
    !isOfOthers &&
    setNames.every((name) => isAsRecorded(loader, collections.get(name)))
  );
}

/** Undefined where the choice needs no text of the collection, and so can be made as usual. */
function choiceOf(module: Module, record: Recorded | undefined): Choice | undefined {
  const { context, resolution } = module;
  const { existing, earlier, judge } = context;
  const [fqcn, key] = [resolution.module ?? '', resolution.reportedAs ?? ''];
  const committed = existing.usersEntry(key) ?? earlier.get(key);
  const because = shippedUnnamed(fqcn);
  const left =
    record?.isLeft && (because ? ({ code: 'unnamed', because } as const) : ({ code: 'not-at-hand' } as const));
  if (committed) return { query: committed, left: committed.program ? undefined : left };
  const match = judge.queriesOf(existing.collections).find(key);
  if (
    !record ||
    (match && match.entry.file.collection !== collectionOf(module)) ||
    match?.entry.file.origin === 'external'
  )
    return undefined;
  const { writes } = record;
  const shipped = existing.shipped(fqcn);
  const { isExempt, isVouchedFor } = needOf(context, resolution);
  if (!match && isExempt) return {};
  // What the user says of a module decides whether a wildcard that counts too many serves it.
  const overcounts =
    match?.match === 'wildcard' && shippedFile(collectionOf(module))['wildcard-overcounts'] !== undefined;
  if (overcounts && isExempt && writes) return { query: SWITCHED_OFF };
  if (overcounts && isVouchedFor && !shipped) return {};
  if (writes === 'off') return { query: SWITCHED_OFF, left };
  if (writes === 'shipped' && shipped)
    return { query: { program: shipped.program(), origin: 'shipped', evidence: shipped.evidence } };
  if (typeof writes !== 'object') return { left };
  return {
    query: { program: `${NOT_AT_HAND} This is a copy.`, origin: 'repaired', evidence: 'read' },
    recorded: writes.copy,
  };
}
