import { causeOf } from '../base/errors.js';
import { GitSilence } from './git-process.js';
import type { GitUrl } from './git-url.js';

const LOGIN_REFUSED =
  /Authentication failed|could not read (Username|Password)|Permission denied \(|Permission denied, |returned error: 40[13]/i;

/** The first that fits what git said gives the remedy. */
const REMEDIES: readonly [RegExp, string][] = [
  [/proxy|CONNECT tunnel|error: 407/i, "Check the proxy and its login, in https_proxy, no_proxy or git's http.proxy"],
  [/certificate|CAfile|CA cert/i, "Name the server's certificate authority in GIT_SSL_CAINFO or git's http.sslCAInfo"],
  [/Host key verification/, "Add the server's key to ssh's known_hosts"],
  [/dubious ownership/, "If you trust it, add it to git's safe.directory"],
  [/transport '.*' not allowed/, "Check GIT_ALLOW_PROTOCOL and git's protocol.allow"],
  [/GIT_CONFIG|config (key|value|line|file|variable)|command-line config/, "Correct git's configuration"],
  [/No space left|quota exceeded/, 'Make room, or name another folder in TMPDIR'],
  [/Couldn't connect|Could not resolve|timed out/, 'Check the URL, and the proxy if your network needs one'],
  [/early EOF|RPC failed|hung up|returned error: (429|5\d\d)/, 'Try again later'],
];

/** The cause and the remedy of a failed git command, without the URL's secrets. */
export function explainFailure(error: unknown, source: GitUrl): string {
  if (error instanceof GitSilence) return 'the server or the proxy stopped answering. Try again later.';
  if (causeOf(error) === 'spawn git ENOENT') return 'git is not installed. Install it, or scan a folder or an archive.';
  const said = source.scrub(causeOf(error));
  // Without TLS, a proxy's refusal looks like the server's.
  if (/'http:[^']*'.*returned error: 403/.test(said))
    return "the server or a proxy refused access (403). Check the URL, the login's rights, and http_proxy and no_proxy.";
  if (LOGIN_REFUSED.test(said))
    return 'the login was refused. Check the URL, and set up a git credential helper or an SSH key for it.';
  const lines = said.split(/[\r\n]+/);
  const line = lines.find((each) => /^(fatal|error|ssh):|^Host key/.test(each)) ?? lines.at(-1) ?? '';
  const cause = line.replace(/^(fatal|error): /, '').replace(/\.?\s*$/, '');
  // A host or a repository may have any word in its name.
  const words = cause.replace(/'[^']*\/[^']*'|host:? (?!key)\S+|connect to \S+/gi, '');
  return `${cause}. ${REMEDIES.find(([sign]) => sign.test(words))?.[1] ?? 'Check the URL'}.`;
}
