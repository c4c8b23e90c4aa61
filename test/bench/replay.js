// Times replay against jq running the same query over the same events.
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BIN, measure, shown } from './measure.js';

const project = fileURLToPath(new URL('../../examples/platform', import.meta.url));
const query =
  '.event_data.res | .server | select(. != null) | {name: .id, canonical_facts: {id: .id}, facts: {device_type: "virtual_machine"}}';

function event(counter) {
  const name = `web-${counter % 1000}`;
  const res = {
    changed: true,
    server: { id: `server-${name}`, name, seen: counter },
    invocation: { module_args: { name, state: 'present' } },
  };
  const names = {
    playbook: 'site.yml',
    play: 'Provision',
    task: 'Create',
    task_action: 'server',
    resolved_action: 'acme.cloud.server',
  };
  const times = { start: '2026-01-01T00:00:00.000000', end: '2026-01-01T00:00:01.000000', duration: 1 };
  const uuid = crypto.randomUUID();
  return JSON.stringify({
    uuid,
    counter,
    stdout: 'changed: [localhost]',
    runner_ident: 'job',
    event: 'runner_on_ok',
    event_data: { ...names, ...times, uuid, host: 'localhost', res },
  });
}

const folder = mkdtempSync(join(tmpdir(), 'playgraph-bench-'));
try {
  const file = join(folder, 'events.jsonl');
  let written = 0;
  for (const total of [100_000, 400_000]) {
    for (; written < total; written += 1000)
      appendFileSync(file, Array.from({ length: 1000 }, (_, n) => `${event(written + n)}\n`).join(''));
    const [ours, jq] = measure(
      [
        [process.execPath, BIN, 'replay', file, '--project', project, '--isolated'],
        ['jq', '-c', query, file],
      ],
      { runs: 3 },
    );
    console.log(
      `${total} events, 1000 nodes: replay ${shown(ours)}; jq ${shown(jq)}; ${(ours.seconds / jq.seconds).toFixed(2)} times jq`,
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
