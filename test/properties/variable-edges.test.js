// The graph's `variable` edges and `vars --name` say the same of which task's definition reaches which task.
import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scan, variables } from '../../src/index.js';
import { outlineOf } from '../ansible/generated/outline.js';
import { generate, NAMES } from '../ansible/generated/project.js';
import { folderOf } from '../support/index.js';
import { holds } from './support.js';

/** `setter > reader` for each candidate that a task sets, at each use in another task. */
function linksIn(report, outline) {
  const tasks = [...outline];
  const taskAt = ({ file, line }) =>
    tasks.filter(([, task]) => task.file === file && task.line <= line).sort(([, a], [, b]) => b.line - a.line)[0]?.[0];
  // Each file of variables has one task that loads it, and a number of its own.
  const numberIn = (name) => /^values\d+/.exec(name)?.[0];
  const setterOf = (definition) => {
    if (definition.kind !== 'include_vars') return taskAt(definition);
    return tasks.find(([, { data }]) => numberIn(data.include_vars) === numberIn(basename(definition.file)))[0];
  };
  const isOfTask = ({ kind, for: host }) =>
    ['set_fact', 'register', 'include_vars'].includes(kind) || (kind === 'inventory-host' && !host);
  return report.variables[0].uses.flatMap((use) =>
    use.outcomes.flatMap(({ candidates }) =>
      candidates.filter(isOfTask).map((each) => `${setterOf(each)} > ${taskAt(use)}`),
    ),
  );
}

test('a variable edge stands wherever vars has a task among the candidates, and nowhere else', async () => {
  let compared = 0;
  const cases = [fc.noBias(fc.nat()), fc.constantFrom(...NAMES), fc.constantFrom('2.14', '2.18')];
  await holds(60, ...cases, async (seed, name, ansibleCore) => {
    const project = generate(seed);
    const root = folderOf(project.files);
    const options = { isolated: true, ansibleCore, inventories: [project.inventory], extraVars: project.extraVars };
    const { graph } = await scan(root, options);
    const edges = graph
      .filterEdges((_, edge) => edge.kind === 'variable' && edge.variables.includes(name))
      .map((edge) => graph.extremities(edge).join(' > '));
    const links = linksIn(await variables(root, { ...options, name }), outlineOf(project));
    expect(edges.sort()).toEqual([...new Set(links)].sort());
    compared += edges.length;
  });
  expect(compared).toBeGreaterThan(100);
});
