import { isFilled } from '../../content/keywords.js';
import type { Block } from '../../content/task.js';
import { asList, Sequence } from '../../yaml/values.js';
import { keywordRefusals } from './keywords.js';
import type { Loading, Refusal } from './refusal.js';

export function blockRefusals(loading: Loading, { data, sections }: Block, isHandler: boolean): Refusal[] {
  const refusals = keywordRefusals(loading, 'block', data);
  for (const { name, steps } of sections) {
    const [value, line] = [data.get(name), data.lineOf(name)];
    // A play or a file may have no tasks, or an empty item among them, but a block may not.
    if (value === null) refusals.push({ line, key: name, what: `a ${name} section with no list under it.` });
    else if (value instanceof Sequence && asList(value).includes(null))
      refusals.push({ line, key: name, what: `an empty item under ${name}.` });
    else if (name !== 'block' && isFilled(value) && !isFilled(data.get('block')))
      refusals.push({ line, key: name, what: `${name} without a block.` });
    for (const step of isHandler ? steps : [])
      if (step.type === 'block')
        refusals.push({ line: step.line, key: 'block', what: 'a block inside a block of handlers.' });
  }
  return refusals;
}
