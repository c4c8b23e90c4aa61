/**
 * Node 20 has one optimising compiler, and over a run of seconds it spends more on a scan's many functions than it wins
 * back. Holding it back saves a fifth of the time. Later releases have a cheaper tier, and other flags.
 */
export async function tuneForShortRun(): Promise<void> {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--no-turbo-inlining');
  setFlagsFromString('--interrupt-budget=300000');
}
