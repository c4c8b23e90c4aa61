// A program that runs git with its own arguments, and leaves nothing of it behind when it is ended.
// A connection belongs to a helper or to ssh, which outlive git. In a process group of their own they can all be ended.
import { spawn } from 'node:child_process';
import { writeSync } from 'node:fs';

// A handler waits for the lines below. Without one, a signal could end this process before the watcher is there.
process.once('SIGINT', () => process.exit(1));

const hasGroups = process.platform !== 'win32';
const git = spawn('git', process.argv.slice(2), {
  stdio: ['ignore', 'inherit', 'inherit'],
  detached: hasGroups,
  windowsHide: true,
});

// This process may be killed outright, so a watcher ends the group. It shares standard error, so that whoever reads
// that to its end also waits until git is gone.
const watcher =
  hasGroups && git.pid !== undefined
    ? spawn('/bin/sh', ['-c', 'read -r _; kill -s KILL -- "-$0" 2>/dev/null', String(git.pid)], {
        detached: true,
        stdio: ['pipe', 'ignore', 'inherit'],
      })
    : undefined;

git.once('error', (error) => {
  console.error(error.message);
  process.exit(1);
});
git.once('exit', (code) => {
  watcher?.kill('SIGKILL');
  // simple-git waits 50 ms more for a program that has said nothing, which is longer than most commands take.
  if (code === 0) writeSync(2, '\n');
  process.exit(code ?? 1);
});
// Standard input closes when the caller has ended.
process.stdin.resume().once('close', () => process.exit(1));
