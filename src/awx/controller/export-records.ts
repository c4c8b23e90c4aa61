import { isObject, type Json, type JsonObject } from '../../base/json.js';
import type { Limits } from '../../base/limits.js';
import { groupBy, remember, unique } from '../../base/maps.js';
import type { Lookup } from '../../jinja/evaluate.js';
import { asBoolean, dig, Sequence, type Value } from '../../yaml/values.js';
import type { ExportedVariable } from './export-files.js';
import { TemplateFiller } from './export-templates.js';
import { objectAt, textIn } from './fields.js';

/** An item of the configuration as code, with its templates filled in. */
export interface ExportedRecord {
  readonly record: JsonObject;
  readonly name: string;
  readonly organization: string | null;
  /** Its file and line. */
  readonly place: string;
}

/** For each kind: the key of `awx export`, which wins if it is set, and the variables of the roles. */
const VARIABLES = {
  template: ['job_templates', 'controller_templates'],
  project: ['projects', 'controller_projects'],
  workflow: ['workflow_job_templates', 'controller_workflows'],
  environment: ['execution_environments', 'controller_execution_environments'],
  inventory: ['inventory', 'controller_inventories'],
  organization: ['organizations', 'aap_organizations', 'controller_organizations'],
  schedule: ['schedules', 'controller_schedules'],
  settings: ['settings', 'controller_settings'],
} as const;

export type RecordKind = keyof typeof VARIABLES;

const WILDCARDS = 'dispatch_include_wildcard_vars';

/** The name in a reference, which is a name or has one. */
export function nameOfReference(reference: Json | undefined): string | null {
  return (isObject(reference) ? textIn(reference, 'name') : textIn({ name: reference ?? null }, 'name')) || null;
}

/** The items that a configuration's variables list, as `infra.aap_configuration` would take them. */
export class ExportedRecords {
  readonly #byName: ReadonlyMap<string, readonly ExportedVariable[]>;
  readonly #filler: TemplateFiller;
  readonly #kinds = new Map<RecordKind, ExportedRecord[]>();

  constructor(
    variables: readonly ExportedVariable[],
    private readonly extra: ReadonlyMap<string, Value>,
    limits: Limits,
    private readonly note: (message: string) => void,
  ) {
    this.#filler = new TemplateFiller(this.#lookup, limits, note);
    this.#byName = groupBy(variables, ({ name }) => name);
  }

  /** Lists of several files are joined, and an item that comes again is laid over the first, as applying both would. */
  of(kind: RecordKind): readonly ExportedRecord[] {
    return remember(this.#kinds, kind, () => {
      const records = new Map<string, ExportedRecord>();
      for (const [record, place] of this.items(kind)) {
        const name = textIn(record, 'new_name') || textIn(record, 'name');
        const organization = organizationOf(record);
        const key = JSON.stringify([
          name,
          organization,
          kind === 'schedule' && nameOfReference(record.unified_job_template),
        ]);
        const earlier = records.get(key);
        const differs = (field: string): boolean =>
          field in (earlier?.record ?? {}) && JSON.stringify(earlier?.record[field]) !== JSON.stringify(record[field]);
        if (name === '') this.note(`${place}: This ${kind} has no name, and was left out.`);
        else if (record.state === 'absent') records.delete(key);
        else records.set(key, { record: { ...earlier?.record, ...record }, name, organization, place });
        if (earlier && kind !== 'organization' && Object.keys(record).some(differs))
          this.note(
            `${place}: The ${kind} ${name} is also at ${earlier.place}, and this one wins. For one controller's files, repeat --export.`,
          );
      }
      return [...records.values()];
    });
  }

  /** The one that a reference means. A bare name is looked for in the referrer's organization first. */
  find(kind: RecordKind, reference: Json | undefined, organization: string | null): ExportedRecord | undefined {
    const name = nameOfReference(reference);
    const named = this.of(kind).filter((each) => each.name === name);
    const wanted = (isObject(reference) && nameOfReference(reference.organization)) || organization;
    return named.find((each) => each.organization === wanted) ?? (named.length === 1 ? named[0] : undefined);
  }

  /** Each item as it is written, with its place. */
  items(kind: RecordKind): [record: JsonObject, place: string][] {
    return this.#variablesOf(kind).flatMap(({ name, value, file, line }) => {
      const filled = this.#filler.fill(value);
      const items = Array.isArray(filled) ? filled : [filled ?? []].flat();
      return items.flatMap((item, index): [JsonObject, string][] => {
        const place = `${file}:${(value instanceof Sequence && value.lines[index]) || line}`;
        if (isObject(item)) return [[item, place]];
        this.note(`${place}: This item of ${name} is no mapping, or its template can't be filled in. It was left out.`);
        return [];
      });
    });
  }

  #variablesOf(kind: RecordKind): readonly ExportedVariable[] {
    const [key, ...names] = VARIABLES[kind];
    const isMerged = this.#lookup(WILDCARDS)?.some(asBoolean);
    const suffixed = [...this.#byName.keys()].filter((each) => names.some((name) => each.startsWith(`${name}_`)));
    const lists = suffixed.flatMap((name) => this.#byName.get(name) ?? []).filter(({ value }) => isListOfNamed(value));
    if (!isMerged && lists.length > 0)
      this.note(
        `${unique(lists.map(({ name }) => name)).join(', ')} was not read. If it is applied, give -e ${WILDCARDS}=true.`,
      );
    const ofRoles = [...names.flatMap((name) => this.#byName.get(name) ?? []), ...(isMerged ? lists : [])];
    // These keys are common words, which another file may use for something else.
    const exported = this.#byName.get(key)?.filter(({ value }) => isListOfNamed(value)) ?? [];
    if (exported[0] && ofRoles[0])
      this.note(`${exported[0].file}:${exported[0].line}: ${key} wins over ${ofRoles[0].name}, which was not read.`);
    return exported.length > 0 ? exported : ofRoles;
  }

  readonly #lookup: Lookup = (name) => {
    const given = this.extra.get(name);
    return given === undefined ? this.#byName.get(name)?.map(({ value }) => value) : [given];
  };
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
