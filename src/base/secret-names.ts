// What the name of an option, variable, header or parameter says of its value.
import { cachedByText } from './maps.js';

/** A `key` may also be the path of its file, and a `credential` the name of one that AWX holds. */
export type SecretKind = 'password' | 'key' | 'credential';

export const WITHHELD = '<withheld>';

const oneOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})$`);

/** Every name of a secret has one of these in it, so most texts need no closer look. */
export const HINT = /pass|pw|secret|token|key|cred|auth|psk|jwt|cookie|bearer|communit|otp|salt|pin\b|pat\b/i;

const PASSWORD = oneOf(String.raw`
  (?!nopass)\w*pass(word|wd|phrase|code)s? (?!(by|com|sur|over|ask|ssh|multi|low|high)pass$)\w*pass (root|admin|user|auth|bind|db|mysql|ldap)?pwd?
  psk t?otp pin salt`);
const KEY_USES = String.raw`api access secret private priv auth authentication authorization account subscription
  license licence activation product encryption decryption crypt encrypt shared preshared master signing hmac app
  application client consumer admin session storage sas integration tsig md5 privacy unseal recovery deploy ssh tls ssl
  user pull registration enrollment secure`;
const KEY_USE = oneOf(KEY_USES);
const KEY = oneOf(String.raw`\w*secrets? \w*tokens? (\w*(api|access|secret)|${KEY_USES.split(/\s+/).join('|')})keys?
  authorization bearer jwt cookie pat`);
const CREDENTIAL = oneOf('credentials? creds?');

/** After a secret's word, each of these makes the name one of something about the secret: `password_file`, `token_ttl`. */
const ABOUT = oneOf(String.raw`
  \w*(file|path|dir|name|url|uri|type|list|size|length|time|timeout|version|mode|policy|format|ref|class|store)s?
  id ids fd uuid organization query lifecycle policies characters date fqdn ya?ml
  arn directory directories folder location dest src source root home endpoint host hosts server port address
  user users login owner group groups email account role roles scope scopes namespace project region tenant domain realm
  issuer audience provider backend engine driver plugin module method scheme algorithm algo cipher encoding kind
  ttl age lifetime lifespan duration interval period days hours minutes seconds expiry expire expires expiration validity
  min max minlen len count limit bits rounds retries attempts delay history complexity strength chars charset rules
  enabled? disabled? required state status lock locked update change changed reset rotation generate create auth
  authentication check command cmd script helper prompt label labels annotations description comment title message hint
  field attribute attr header prefix suffix pattern regex regexp filter selector var variable template templates
  image tag repo channel chart operator manager package packages service config options opts args usage usages
  fingerprint public pub cert certificate ca permissions result results output info stat exists error action`);

/** Before a secret's word, these make it a setting, or a token that only marks a place: `update_password`, `next_token`. */
const SETTING =
  oneOf(`update generate ask use no has is enable disable require allow force skip show hide min max minimum
  maximum next page pagination continuation idempotency public pub`);

/** Beside a secret in one mapping, these are not it. */
const BESIDE = oneOf('keys? metadata team');

/** Whether a name is that of a secret, in any spelling: `db_password`, `X-Api-Key`, `clientSecret`, `PGPASSWORD`. */
export const secretKindOf = cachedByText((name): SecretKind | undefined =>
  name.length <= 200 && HINT.test(name) ? kindOfWords(wordsOf(name)) : undefined,
);

/** Whether a key within a secret's mapping only describes it, as `username` does in `credentials`. */
export function describesSecret(name: string): boolean {
  const last = wordsOf(name).at(-1) ?? '';
  return last !== 'root' && (ABOUT.test(last) || BESIDE.test(last));
}

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])(?=[A-Z][a-z]{2})/g, '$1$3 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .map((word) => word.replace(/(?<!md)\d+$/, ''))
    .filter(Boolean);
}

function kindOfWords(words: readonly string[]): SecretKind | undefined {
  const at = words.findLastIndex((_, index) => kindAt(words, index));
  if (at < 0 || SETTING.test(words[at - 1] ?? '')) return undefined;
  if (words.includes('msg')) return undefined;
  const [kind, after] = [kindAt(words, at), words.slice(at + 1)];
  // Vault's AppRole calls its password a secret id.
  if (words[at] === 'secret' && after.join() === 'id') return kind;
  // Further from the end, the word is most often part of a role's name, as in `external_secrets_chart_values`.
  const isNear = after.length <= (kind === 'password' ? 3 : 1) || (after.length === 2 && words[at]?.endsWith('token'));
  return isNear && !after.some((word) => word !== 'root' && ABOUT.test(word)) ? kind : undefined;
}

function kindAt(words: readonly string[], index: number): SecretKind | undefined {
  const [before = '', word = ''] = [words[index - 1], words[index]];
  const isLast = index === words.length - 1;
  // These have other meanings too: `proxy_pass`, `pass_through`, `apt_pin`, `salt_master`, `cookie_domain`, `PWD`.
  if (word === 'pass' && /^(fastcgi|uwsgi|scgi|grpc|first|second)$/.test(before)) return undefined;
  if (word === 'pass' && before === 'proxy') return 'key';
  if (/^(pass|pin|salt|cookie|pat|t?otp|jwt|authorization|bearer)$/.test(word) && !isLast) return undefined;
  if (word === 'pin' && /^(apt|version|package)$/.test(before)) return undefined;
  if (PASSWORD.test(word)) return word === 'pwd' && words.length === 1 ? 'key' : 'password';
  if (KEY.test(word) || (/^keys?$/.test(word) && KEY_USE.test(before))) return 'key';
  if (word === 'community' && /^(snmp|ro|rw)$/.test(before)) return 'password';
  return CREDENTIAL.test(word) ? 'credential' : undefined;
}

const NO_VALUE =
  /^(|true|false|yes|no|on|off|null|none|~|omit|always|on_create|present|absent|<withheld>|<vault>|[!*]+)$/i;
/** `$NAME`, `${NAME}`, `$(command)`, `%NAME%` and PowerShell's `$env:NAME`, but not a hash such as `$6$salt$…`. */
const SHELL_REFERENCE = /^(\$(env:)?[a-z_][a-z_]+\d?|\$\d|\$\{[\w.]+(:?[-?])?\}|\$\(.*|`.*|%\w+%)$/is;
const PATH =
  /^(@|file:\/*)?((~\w*|\.\.?|\$\{?\w+\}?|\/(etc|home|root|var|opt|usr|tmp|run|srv|mnt|dev|data|path|runner|Users))(\/\S*)?|[a-z]:\\.*|[\w./-]*\.(pem|key|crt|pub|json|ya?ml|txt|p12|pfx|jks|gpg|j2|conf|cfg|keytab))$/i;
const PUBLIC =
  /^(ssh-(rsa|dss|ed25519) |ecdsa-sha2-|-----BEGIN (PUBLIC KEY|CERTIFICATE)|arn:aws[\w-]*:|https?:\/\/[^/@]*\/?$)/;

/** Whether literal text under such a name is a secret, and not a switch, a reference or the path of a file. */
export function isSecretLiteral(text: string, kind: SecretKind): boolean {
  const value = text.trim();
  if (NO_VALUE.test(value) || SHELL_REFERENCE.test(value)) return false;
  // apt has a `pin` too.
  if (/^(release \w=|origin \S+$|version \d)/.test(value)) return false;
  if (kind === 'password') return !(PATH.test(value) && value.includes('/'));
  if (PATH.test(value) || (PUBLIC.test(value) && !value.includes('PRIVATE KEY'))) return false;
  if (/^(Bearer|Basic|Token)( +\$\{?\w+\}?)?$/i.test(value)) return false;
  // AWX's credentials go by names such as `Machine Credential` and `aws-cred`.
  return kind !== 'credential' || !/^[\w.()-]+( [\w.()-]+)+$|^[\w.-]*cred[\w.-]*$/i.test(value);
}
