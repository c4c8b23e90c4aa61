// The yardstick: reads every YAML file under a folder and loads it with js-yaml, on one thread.
import { readdirSync, readFileSync } from 'node:fs';
import { loadAll } from 'js-yaml';

function read(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory() && entry.name !== '.git') read(path);
    if (!entry.isFile() || !/\.ya?ml$/.test(entry.name)) continue;
    try {
      loadAll(readFileSync(path, 'utf8'));
    } catch {
      // js-yaml refuses Ansible's tags and some of its indentation. The attempt still counts.
    }
  }
}

read(process.argv[2]);
