import { environmentWithoutLogin } from '../base/controller-login.js';

const PROTOCOLS = ['http', 'https', 'ssh', 'git', 'file'];

/** What git sets for a hook, and what changes the output of its commands or the meaning of their arguments. */
const LEFT_OUT =
  /^GIT_(DIR|(IMPLICIT_)?WORK_TREE|(INDEX|SHALLOW|GRAFT)_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH|NAMESPACE|PREFIX|CONFIG|\w+_PATHSPECS|TRACE.*|CURL_VERBOSE)$/;

/** The user's environment, in which git and ssh fail rather than ask, and can't touch the repository of a hook. */
export function gitEnvironment(): Record<string, string> {
  const inherited = Object.entries(environmentWithoutLogin()).filter(([name]) => !LEFT_OUT.test(name));
  const { SSH_ASKPASS, SSH_ASKPASS_REQUIRE, GIT_ALLOW_PROTOCOL } = process.env;
  const allowed = GIT_ALLOW_PROTOCOL?.split(':') ?? PROTOCOLS;
  return {
    ...(Object.fromEntries(inherited) as Record<string, string>),
    GIT_TERMINAL_PROMPT: '0',
    GCM_INTERACTIVE: 'never',
    // A desktop names a dialog here. A CI job that names a script with a key's passphrase also forces its use.
    SSH_ASKPASS: SSH_ASKPASS && SSH_ASKPASS_REQUIRE === 'force' ? SSH_ASKPASS : 'false',
    SSH_ASKPASS_REQUIRE: 'force',
    GIT_LFS_SKIP_SMUDGE: '1',
    GIT_ALLOW_PROTOCOL: PROTOCOLS.filter((protocol) => allowed.includes(protocol)).join(':'),
  };
}
