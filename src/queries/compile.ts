/** The programs that jq can't compile, each with jq's reason. jq is loaded only if there is a program to try. */
export async function compileErrors(programs: ReadonlySet<string>): Promise<Map<string, string>> {
  const errors = new Map<string, string>();
  if (programs.size === 0) return errors;
  const jq = await (await import('jq-wasm')).loadJq();
  for (const program of programs) {
    // With no input the program is compiled but never run. The space keeps a leading `-` from being an option.
    const { exitCode, stderr } = jq.raw('', ` ${program}`);
    if (exitCode !== 0)
      errors.set(program, /^jq: error: (.*?)(?: at <top-level>.*)?$/m.exec(stderr)?.[1] ?? stderr.trim());
  }
  return errors;
}
