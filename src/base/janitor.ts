import type { ChildProcess } from 'node:child_process';
import { parse } from 'node:path';

const REMOVE_IN_NODE = `process.stdin.resume().on('close', () => require('fs').rmSync(process.argv[1], { recursive: true, force: true, maxRetries: 5 }))`;

/**
 * Starts a process that removes a folder once this one has ended, however it ended, and gives the function that calls
 * it off. A signal handler could not do that: Node runs one only between tasks, so Ctrl-C would wait for a whole scan.
 */
export async function removeAfterExit(folder: string): Promise<() => void> {
  const { spawn } = await import('node:child_process');
  const [command, ...args] =
    process.platform === 'win32'
      ? [process.execPath, '-e', REMOVE_IN_NODE, folder]
      : ['/bin/sh', '-c', 'read -r _; command -p rm -rf -- "$0" 2>/dev/null', folder];
  // It shares standard error, so that whoever reads that to its end also waits for the removal.
  const janitor: ChildProcess = spawn(command ?? '', args, {
    detached: true,
    windowsHide: true,
    cwd: parse(folder).root,
    stdio: ['pipe', 'ignore', 'inherit'],
  });
  // If the process can't be started, the folder is still removed when the work ends normally.
  janitor.on('error', () => {}).unref();
  return () => void janitor.kill('SIGKILL');
}
