import type { ComparedNode, NodeChanges } from '../coverage/replay/node-changes.js';
import { count, paletteOf, plain, type TextOptions } from './terminal.js';

const SHOWN = 50;

const typed = ({ name, deviceType }: ComparedNode): string => (deviceType === null ? name : `${name} (${deviceType})`);
const described = ({ deviceType, canonical_facts: identity }: ComparedNode): string =>
  `${deviceType ?? 'no type'} ${JSON.stringify(identity)}`;

export function nodeChangeLines({ came, went, renamed, changed }: NodeChanges, options: TextOptions): string[] {
  const { bold, dim } = paletteOf(options);
  const list = (title: string, lines: readonly string[], note = ''): string[] => {
    if (lines.length === 0) return [];
    const shown = options.verbose ? lines : lines.slice(0, SHOWN);
    return [
      bold(`${title}: ${count(lines.length, 'node')}${note}`),
      ...shown.map((line) => `  ${plain(line)}`),
      ...(shown.length < lines.length ? [dim(`  … and ${lines.length - SHOWN} more; --verbose lists all.`)] : []),
    ];
  };
  const moved = [
    ...list('Added', came.map(typed)),
    ...list(
      'Removed',
      went.map((node) => `${typed(node)}${node.jobLost ? ', since its job loses all its nodes' : ''}`),
    ),
    ...list(
      'Renamed',
      renamed.map(({ old, new: next }) => `${old.name} → ${next.name}`),
      ', so each counts twice in the month of the change',
    ),
  ];
  return [
    ...(moved.length > 0 ? moved : [bold('No node was added, removed or renamed since the baseline.')]),
    ...list(
      'Changed under the same name',
      changed.map(({ old, new: next }) => `${old.name}: ${described(old)} → ${described(next)}`),
      ', which leaves the count as it is',
    ),
  ];
}
