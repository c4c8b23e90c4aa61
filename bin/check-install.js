// To build a package from git, npm runs `npm install` in a temporary clone. That inherits -g, so it links the clone
// into the global folder. The clone is then removed, and npm reports success with no command left. This stops it first.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global_prefix: prefix = '' } = process.env;
const installed = join(prefix, 'lib/node_modules/playgraph');
if (isFromGit && existsSync(installed) && realpathSync(installed) === realpathSync('.')) {
  console.error('npm would link playgraph to a clone that it then removes. Run the same command with --install-links.');
  process.exitCode = 1;
}
