import { categoryOf } from '../base/device-types.js';

/** How a kind of resource is told apart, in jq that reads one found object. All its modules must use the same. */
export interface Naming {
  readonly name: string;
  readonly identity: string;
}

/** One kind of resource in a module's result. */
export interface Finder {
  /** From the result to an `{id, name}` for each resource. */
  readonly find: string;
  readonly naming: Naming;
  /** Without it, each found object has its own `type` and `bucket`. */
  readonly deviceType: string | undefined;
}

export const BY_ID: Naming = { name: '.id', identity: '{id: .id}' };

/** A loop's item lies in the result under the loop variable's name, which may be a key that the query reads. */
export const WITHOUT_ITEM = 'delpaths([.ansible_loop_var | strings | [.]])';

export const WITH_ID = '| select(.id | strings | length > 0)';

/** The naming of each finder, in order, in a query that `writeProgram` wrote. A committed query is the record of its names. */
export function namingsWrittenIn(program: string): Naming[] {
  const records = program.matchAll(/^\| \{\n {4}name: (.+),\n {4}canonical_facts: (.+),\n {4}facts: /gm);
  return Array.from(records, ([, name = '', identity = '']) => ({ name, identity }));
}

/** The query that gives one record for each object that is found with an id. jq 1.7 compiles what this adds. */
export function writeProgram(finders: readonly Finder[], facts: Readonly<Record<string, string>>): string {
  const programs = finders.map(({ find, naming, deviceType }) => {
    const bucket = deviceType === undefined ? '.bucket' : JSON.stringify(categoryOf(deviceType));
    const members = [
      `device_type: ${deviceType === undefined ? '.type' : JSON.stringify(deviceType)}`,
      ...(bucket ? [`infra_bucket: ${bucket}`] : []),
      ...Object.entries(facts).map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
      'name: (.name // .id)',
    ];
    return [
      find.trim(),
      WITH_ID,
      '| {',
      `    name: ${naming.name},`,
      `    canonical_facts: ${naming.identity},`,
      `    facts: {${members.join(', ')}}`,
      '  }',
    ].join('\n');
  });
  return `${WITHOUT_ITEM}\n| ${programs.length === 1 ? programs.join('') : programs.map((each) => `(${each})`).join(',\n')}`;
}
