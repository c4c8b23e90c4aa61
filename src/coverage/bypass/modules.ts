// The modules through which a task can work on resources without any query seeing it.

export const RUNS_COMMAND = /^ansible\.(builtin\.(command|shell|raw|expect)|windows\.win_(command|shell|powershell))$/;
export const CALLS_URL = /^ansible\.(builtin\.uri|windows\.win_uri)$/;

export const mayBypass = (module: string | null): boolean =>
  module !== null && (RUNS_COMMAND.test(module) || CALLS_URL.test(module));
