// The variables in which AWX's own clients take a login. The first of each list that is set wins.
export const TOKEN = ['CONTROLLER_OAUTH_TOKEN', 'TOWER_OAUTH_TOKEN', 'AAP_TOKEN'];
export const USERNAME = ['CONTROLLER_USERNAME', 'TOWER_USERNAME', 'AAP_USERNAME'];
export const PASSWORD = ['CONTROLLER_PASSWORD', 'TOWER_PASSWORD', 'AAP_PASSWORD'];

/** The environment for the programs that playgraph starts, none of which talks to a controller. */
export function environmentWithoutLogin(): Record<string, string | undefined> {
  const names = [...TOKEN, ...USERNAME, ...PASSWORD];
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !names.includes(name)));
}
