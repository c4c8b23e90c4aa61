// Each query may work alone on the real results, and two of them still lose the job together.
import type { Fault } from '../judge/fault.js';
import { faultsTogether, type RealRun } from '../judge/real-run.js';
import { SWITCHED_OFF } from './choice.js';
import type { ModuleChoice } from './context.js';

/** What real results show against the query for a key. */
export interface RealFault {
  readonly key: string;
  readonly fault: Fault;
}

/** A new query of ours that would lose the job with an older one is switched off. Any other fault is only told. */
export async function tryTogether(
  given: ReadonlyMap<string, ModuleChoice>,
): Promise<{ choices: Map<string, ModuleChoice>; remaining: RealFault[] }> {
  const choices = new Map(given);
  const isNew = ({ query, context, resolution }: ModuleChoice): boolean =>
    query !== undefined && query.program !== context.earlier.get(resolution.reportedAs ?? '')?.program;
  const runs = new Map<RealRun, ModuleChoice>();
  for (const choice of [...given.values()].sort((a, b) => Number(isNew(a)) - Number(isNew(b)))) {
    const { query, context, resolution } = choice;
    const program = query?.program ?? context.existing.queries.find(resolution.reportedAs)?.program;
    const isTried = [...runs.keys()].some(({ action }) => action === resolution.reportedAs);
    if (!program || isTried || context.judge.realResultsOf(resolution).length === 0) continue;
    runs.set((await context.existing.verdictOn(program, resolution)).real as RealRun, choice);
  }

  for (;;) {
    const together = [...faultsTogether([...runs.keys()])];
    const clashOf = (faults: readonly Fault[]): Fault | undefined =>
      faults.find(({ consequence }) => consequence === 'job-lost');
    const [run, faults = []] =
      together.find(([each, found]) => clashOf(found) && isNew(runs.get(each) as ModuleChoice)) ?? [];
    const [choice, fault] = [run && runs.get(run), clashOf(faults)];
    if (!run || !choice || !fault) {
      const remaining = together.flatMap(([each, found]) =>
        [...each.faults, ...found].filter(isWorthTelling).map((told) => ({ key: each.action, fault: told })),
      );
      return { choices, remaining };
    }
    choice.context.existing.reject(run.action, run.program);
    const left = { code: 'clashes', objection: { code: 'faulty', fault } } as const;
    choices.set(choice.resolution.module ?? '', { ...choice, query: SWITCHED_OFF, left });
    runs.delete(run);
  }
}

const isWorthTelling = ({ consequence, doubt }: Fault): boolean =>
  consequence !== null && doubt?.code !== 'no-resource';
