import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, folderOf, play } from '../support/index.js';
import { fileOf, zipOf } from '../support/sources.js';

// The rule never ends, so the command does only if the signal does not wait for it.
const endless = fileOf(
  'endless.mjs',
  "import { writeSync } from 'node:fs';\nexport default { id: 'endless', check() { writeSync(1, 'busy'); for (;;); } };",
);

test.each(['SIGINT', 'SIGTERM', 'SIGKILL'])(
  '%s ends work on an archive that never pauses, and leaves no copy',
  async (signal) => {
    const temporary = folderOf();
    const archive = fileOf('a.zip', zipOf([['site.yml', play('ping:')]]));
    const child = spawn(process.execPath, [BIN, 'check', archive, '--rules', endless], {
      env: { ...process.env, TMPDIR: temporary },
    });
    child.stderr.resume();
    await once(child.stdout, 'data');
    expect(readdirSync(temporary)).not.toEqual([]);
    child.kill(signal);
    expect(await once(child, 'close')).toEqual([null, signal]);
    expect(readdirSync(temporary)).toEqual([]);
  },
);
