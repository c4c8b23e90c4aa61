import { asList, asText, dig, Sequence } from '../../yaml/values.js';
import type { TaskView } from '../task-view.js';

/** A task's text once for each item of a loop that is written out, with the item put in. Otherwise just the text. */
export function eachItem(text: string, { task: { data } }: TaskView): string[] {
  const loop = data.get('loop') ?? data.get('with_list') ?? data.get('with_items');
  if (!(loop instanceof Sequence)) return [text];
  const name = asText(dig(data, 'loop_control', 'loop_var')) ?? 'item';
  const items = data.has('with_items') ? loop.items.flatMap(asList) : loop.items;
  return items.map((item) =>
    text.replace(/\{\{\s*([\w.]+)\s*\}\}/g, (whole, expression: string) => {
      const [first, ...keys] = expression.split('.');
      return (first === name ? asText(dig(item, ...keys)) : undefined) ?? whole;
    }),
  );
}
