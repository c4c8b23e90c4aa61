import { redact } from '../source/redact.js';
import { asText } from '../yaml/values.js';
import type { Step, Task, Written } from './model.js';

/** The steps and all that their blocks hold, in the order written. */
export function stepsIn(steps: readonly Step[], all: Step[] = []): Step[] {
  for (const step of steps) {
    all.push(step);
    if (step.type === 'block') for (const section of step.sections) stepsIn(section.steps, all);
  }
  return all;
}

export function tasksIn(steps: readonly Step[]): Task[] {
  return stepsIn(steps).filter((step) => step.type === 'task');
}

export function nameOf({ data }: Written): string | null {
  const name = asText(data.get('name'));
  return name === undefined ? null : redact(name);
}
