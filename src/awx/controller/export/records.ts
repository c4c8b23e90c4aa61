import { isObject, type Json, type JsonObject } from '../../../base/json.js';
import { groupBy, remember, unique } from '../../../base/maps.js';
import { asBoolean, asList, dig, Sequence, type Value } from '../../../yaml/values.js';
import type { Definitions, ExportedItem, ExportedVariable } from './findings.js';
import { VARIABLES, WILDCARDS, withoutAliases, type RecordKind } from './kinds.js';
import { isUnfilled, objectAt, shown, textIn } from '../fields.js';

/** A record as it is when all its items are applied. */
export interface ExportedRecord extends ExportedItem {
  readonly name: string;
  readonly organization: string | null;
  /** Whether only tasks define it. */
  readonly isOfTask: boolean;
}

/** The name in a reference, which is a name or has one. */
export function nameOfReference(reference: Json | undefined): string | null {
  return (isObject(reference) ? textIn(reference, 'name') : textIn({ name: reference ?? null }, 'name')) || null;
}

/** The records that a configuration's variables list, as `infra.aap_configuration` would take them, and those of its tasks. */
export class ExportedRecords {
  readonly #byName: ReadonlyMap<string, readonly ExportedVariable[]>;
  readonly #kinds = new Map<RecordKind, ExportedRecord[]>();

  constructor(
    private readonly definitions: Definitions,
    private readonly extra: ReadonlyMap<string, Value>,
    private readonly note: (message: string) => void,
  ) {
    this.#byName = groupBy(definitions.variables, ({ name }) => name);
  }

  /** Lists of several files are joined, and an item that comes again is laid over the first, as applying both would. */
  of(kind: RecordKind): readonly ExportedRecord[] {
    return remember(this.#kinds, kind, () => {
      const byName = new Map<string, ExportedRecord[]>();
      const namesakesOf = (name: string): ExportedRecord[] => remember(byName, name, () => []);
      const removals: ExportedItem[] = [];
      for (const item of this.items(kind)) {
        const { record, place, run } = item;
        const name = textIn(record, 'new_name') || textIn(record, 'name');
        const namesakes = namesakesOf(textIn(record, 'name'));
        const earlier = earlierOf(kind, item, namesakes) ?? earlierOf(kind, item, namesakesOf(name));
        const forget = (): void => {
          if (earlier)
            byName.set(
              earlier.name,
              namesakesOf(earlier.name).filter((each) => each !== earlier),
            );
        };
        if (name === '') this.note(`${place}: This ${kind} has no name, and was left out.`);
        else if (record.state === 'absent') {
          // A playbook that tears down does not undo the one that sets up, unless someone runs it.
          if (run && !(run.isSure && earlier?.run?.start === run.start)) removals.push(item);
          else if (earlier) {
            forget();
            if (kind === 'template')
              this.note(`${place}: This removes the template ${shown(name)} of ${earlier.place}.`);
          }
        } else if (!earlier || record.state !== 'exists') {
          forget();
          namesakesOf(name).push(this.#laidOver(kind, item, name, earlier));
        }
      }
      for (const item of kind === 'template' ? removals : []) {
        const kept = earlierOf(kind, item, namesakesOf(textIn(item.record, 'name')));
        if (kept)
          this.note(`${item.place}: This task may remove the template ${shown(kept.name)}, which is still listed.`);
      }
      return [...byName.values()].flat();
    });
  }

  /** The one that a reference means. A bare name is looked for in the referrer's organization first. */
  find(kind: RecordKind, reference: Json | undefined, organization: string | null): ExportedRecord | undefined {
    const name = nameOfReference(reference);
    const named = this.of(kind).filter((each) => each.name === name);
    const wanted = (isObject(reference) && nameOfReference(reference.organization)) || organization;
    return named.find((each) => each.organization === wanted) ?? (named.length === 1 ? named[0] : undefined);
  }

  /** Each item as it is written: those of variables, and then those of tasks. */
  items(kind: RecordKind): ExportedItem[] {
    const [key, ...names] = VARIABLES[kind];
    const { taken, tasks } = this.definitions;
    const looped = this.definitions.loopedFor(kind);
    const switches = this.extra.has(WILDCARDS)
      ? [this.extra.get(WILDCARDS)]
      : this.#named([WILDCARDS]).map(({ value }) => value);
    const isMerged = switches.some(asBoolean);
    const isUnread = ({ value }: ExportedVariable): boolean => asList(value).some((item) => !looped.has(item));
    const suffixed = [...this.#byName.keys()].filter((each) => names.some((name) => each.startsWith(`${name}_`)));
    const lists = this.#named(suffixed).filter(({ value, scope }) => (scope.valuesOf(value) ?? []).some(isListOfNamed));
    const ofRoles = [...this.#named(names), ...(isMerged ? lists : [])].filter(isUnread);
    // These keys are common words, which another file may use for something else.
    const exported = this.#named([key]).filter((each) => isListOfNamed(each.value) && isUnread(each));
    if (exported[0] && ofRoles[0]) {
      this.note(`${exported[0].file}:${exported[0].line}: ${key} wins over ${ofRoles[0].name}, which was not read.`);
      for (const { value } of ofRoles) taken.add(value);
    }
    const items = (exported.length > 0 ? exported : ofRoles).flatMap((variable) => this.#itemsOf(variable, looped));
    const unmerged = isMerged ? [] : lists.filter(({ value }) => asList(value).some((item) => !taken.has(item)));
    if (unmerged.length > 0)
      this.note(
        `${unique(unmerged.map(({ name }) => name)).join(', ')} was not read. If it is applied, give -e ${WILDCARDS}=true.`,
      );
    for (const { value } of unmerged) taken.add(value);
    return [...items, ...(tasks.get(kind) ?? [])];
  }

  #named(names: readonly string[]): ExportedVariable[] {
    return names.flatMap((name) => this.#byName.get(name) ?? []);
  }

  #itemsOf({ name, value, scope, file, line }: ExportedVariable, looped: ReadonlySet<Value>): ExportedItem[] {
    const { taken } = this.definitions;
    return (scope.valuesOf(value) ?? [value]).flatMap(asList).flatMap((written, index) => {
      if (looped.has(written)) return [];
      for (const each of [written, ...(scope.valuesOf(written) ?? [])]) taken.add(each);
      const place = `${file}:${(value instanceof Sequence && value.lines[index]) || line}`;
      const record = this.definitions.fill(written, scope);
      if (isObject(record)) return { record: withoutAliases(record), place };
      this.note(
        `${place}: This item of ${name} is not a mapping, or uses a variable that has no known value. It was left out.`,
      );
      return [];
    });
  }

  #laidOver(kind: RecordKind, item: ExportedItem, name: string, earlier: ExportedRecord | undefined): ExportedRecord {
    const { record, place, run } = item;
    const differs = (field: string): boolean =>
      field in (earlier?.record ?? {}) && JSON.stringify(earlier?.record[field]) !== JSON.stringify(record[field]);
    if (earlier && kind !== 'organization' && Object.keys(record).some(differs))
      this.note(
        `${place}: The ${kind} ${shown(name)} is also at ${earlier.place}, and this one wins. If the files describe several controllers, give --export only the folders of one.`,
      );
    return {
      ...item,
      record: { ...earlier?.record, ...record },
      name,
      organization: organizationOf(record) ?? earlier?.organization ?? null,
      isOfTask: run !== undefined && (earlier?.isOfTask ?? true),
    };
  }
}

/** The record that an item changes. Without an organization, the modules take the only one of that name. */
function earlierOf(
  kind: RecordKind,
  item: ExportedItem,
  namesakes: readonly ExportedRecord[],
): ExportedRecord | undefined {
  const { record, run } = item;
  const organization = organizationOf(record);
  const agreesOn = (field: string, other: JsonObject): boolean =>
    !record[field] || !other[field] || nameOfReference(record[field]) === nameOfReference(other[field]);
  const alike = namesakes.filter(
    (each) =>
      (kind !== 'schedule' || agreesOn('unified_job_template', each.record)) &&
      // Two names that are written alike may still be filled in differently.
      (!isUnfilled(record.name) || (agreesOn('playbook', each.record) && agreesOn('scm_url', each.record))),
  );
  const [only, ...others] = alike.filter(
    (each) =>
      (organization === null || each.organization === null) && (run ?? each.run) && agreesOn('project', each.record),
  );
  return alike.find((each) => each.organization === organization) ?? (others.length === 0 ? only : undefined);
}

function isListOfNamed(value: Value): boolean {
  return value instanceof Sequence && value.items.some((item) => dig(item, 'name') !== undefined);
}

function organizationOf(record: JsonObject): string | null {
  const holder = [record, objectAt(record, 'natural_key'), objectAt(record, 'project')].find(
    (each) => each?.organization,
  );
  return nameOfReference(holder?.organization);
}
