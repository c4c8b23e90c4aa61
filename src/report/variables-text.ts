import { groupBy } from '../base/maps.js';
import type { VariableDefinition, VariableInScope } from '../calls/flow/task-context.js';
import type { VariablesReport } from '../calls/flow/variables-report.js';
import { columns, count, firstFew, paletteOf, place, plain, type TextOptions } from './terminal.js';

const SHOWN = 3;
const named = (definition: VariableDefinition): string =>
  `${definition.kind}${definition.for ? ` (${plain(definition.for)})` : ''} ${place(definition)}`;

export function renderVariablesText({ name: asked, variables }: VariablesReport, options: TextOptions): string {
  const { bold, dim, yellow } = paletteOf(options);
  const listed = (items: readonly string[]): string => firstFew(items, options.verbose ? Infinity : SHOWN);
  const lines = variables.flatMap(({ name, provided, definitions, uses }) => {
    const unset = provided ? dim('given by Ansible') : yellow('nowhere');
    if (asked === null)
      return [
        bold(plain(name)),
        `  set   ${listed(definitions.map(named)) || unset}`,
        `  used  ${listed(uses.map(place)) || yellow('nowhere')}`,
      ];
    const valueOf = ({ value }: VariableDefinition): string =>
      value === undefined ? '' : plain(JSON.stringify(value)).slice(0, options.verbose ? undefined : 60);
    const verdict = ({ winner, candidates }: VariableInScope): string => {
      if (winner) return `${named(winner)} wins`;
      if (candidates.length > 0) return `depends on the host or the run: ${listed(candidates.map(named))}`;
      return provided ? unset : yellow('not set');
    };
    const otherwise = provided ? 'by Ansible.' : 'nowhere.';
    return [
      bold(`${plain(name)} is set ${definitions.length > 0 ? 'here, highest precedence first:' : otherwise}`),
      ...columns(definitions.map((each) => [named(each), valueOf(each)])),
      '',
      bold(`It is used in ${count(uses.length, 'place')}${uses.length > 0 ? ':' : '.'}`),
      ...uses.flatMap(({ outcomes = [], ...use }) => {
        const verdicts = [...groupBy(outcomes, verdict)];
        if (verdicts.length <= 1) return `  ${place(use)}  ${verdicts[0]?.[0] ?? dim("in another variable's value")}`;
        return [
          `  ${place(use)}`,
          ...verdicts.map(
            ([text, alike]) => `    from ${listed(alike.map(({ play }) => plain(play ?? 'no playbook')))}: ${text}`,
          ),
        ];
      }),
    ];
  });
  return [
    ...lines,
    ...(asked === null ? ['', `${count(variables.length, 'variable')}. --name explains one.`] : []),
    '',
  ].join('\n');
}
