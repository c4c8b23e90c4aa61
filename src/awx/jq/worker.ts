import { parentPort } from 'node:worker_threads';
import { loadJq } from 'jq-wasm';

export interface Request {
  readonly program: string;
  readonly input: string;
}

export interface Reply {
  readonly stdout: string;
  readonly stderr: string;
  readonly exitCode: number;
  /** jq ran out of memory or stack, and this worker must not be used again. */
  readonly crashed?: boolean;
}

const LARGEST_OUTPUT = 2 ** 26;
const jq = await loadJq();

parentPort?.on('message', ({ program, input }: Request) => {
  let reply: Reply = { stdout: '', stderr: '', exitCode: -1, crashed: true };
  try {
    // The space keeps a leading `-` from being an option.
    const result = jq.raw(input, ` ${program}`, ['-c']);
    if (result.stdout.length <= LARGEST_OUTPUT) reply = result;
  } catch {
    // The reply already says so.
  }
  parentPort?.postMessage(reply);
});
parentPort?.postMessage('ready');
