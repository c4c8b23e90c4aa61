// Lists the tasks that AWX will not count, and the calls that lead to each.
//   node examples/library.js [SOURCE]
import { fileURLToPath } from 'node:url';
import { scan } from 'playgraph';

const { coverage, graph } = await scan(process.argv[2] ?? fileURLToPath(new URL('platform', import.meta.url)));

console.log(`${coverage.summary.percent}% covered`);
for (const task of coverage.tasks.filter(({ status }) => status !== 'covered' && status !== 'exempt')) {
  const holders = graph.inNeighbors(task.id).join(', ');
  console.log(`${task.file}:${task.line} ${task.module}: ${task.reason} (in ${holders})`);
}
