import { expect, test } from 'vitest';
import { secretKindOf } from '../../src/base/secret-names.js';
import { markedIn } from '../../src/catalog/modules/no-log-options.js';
import { withoutSecrets } from '../../src/content/secret-text.js';
import { shownJson, withoutThese } from '../../src/content/secret-values.js';

const words = (text) => text.trim().split(/\s+/);

test.each(
  words(`password url_password ansible_become_pass ansible_ssh_pass PGPASSWORD MYSQL_PWD AWS_SECRET_ACCESS_KEY X-Api-Key
    clientSecret Authorization PRIVATE-TOKEN db_password_prod password_hash SECRET_KEY_BASE apikey ssh_key_data psk
    secret_id rootpw snmp_community vault_token adminPassword2 ssl.keystore.password X-Auth-Token Cookie`),
)('%s names a secret', (name) => expect(secretKindOf(name)).toBeDefined());

test.each(
  words(`key ssh_public_key update_password password_file password_length token_ttl tokenUrl secret_name secretName
    secretKeyRef gpg_key key_name bypass passno passed max_tokens next_token password_policy private_key_path NOPASSWD
    external_secrets_chart_values primary_key keyboard author salt_master fastcgi_pass tokenizer secretary`),
)('%s names none', (name) => expect(secretKindOf(name)).toBeUndefined());

test.each([
  'tool --password CANARY --user me',
  'tool --db-password="CANARY CANARY" go',
  'tool --token \\\n  CANARY',
  'PGPASSWORD=CANARY psql',
  "export API_KEY='CANARY'",
  'oc create secret generic a --from-literal=password=CANARY',
  'curl -H "Authorization: Bearer CANARY" https://example.org',
  "curl -H 'X-Api-Key: CANARY' https://example.org",
  'curl -s -u me:CANARY https://example.org',
  'curl -d \'{"user": "me", "password": "CANARY"}\'',
  'curl -d "{\\"password\\": \\"CANARY\\"}"',
  'mysql -u root -pCANARY -e "select 1"',
  'sshpass -p CANARY ssh host',
  'podman login -u me -p CANARY quay.io',
  'echo "root:CANARY" | chpasswd',
  'echo CANARY | passwd --stdin root',
  "CREATE USER a IDENTIFIED BY 'CANARY';",
  "ALTER USER a WITH PASSWORD 'CANARY';",
  'ConvertTo-SecureString "CANARY" -AsPlainText',
  '$password = "CANARY"',
  'openssl rsa -passin pass:CANARY -in a.key',
  '[db]\nuser = me\npassword = CANARY CANARY\n',
  'db:\n  password: CANARY\n',
  'port 1\nrequirepass CANARY\n',
  'Server=db;Password=CANARY;',
  '<password>CANARY</password>',
  "run {{ db_password | default('CANARY') }}",
  "{{ base | combine({'password': 'CANARY'}) }}",
  "db_password == 'CANARY'",
  'a -----BEGIN RSA PRIVATE KEY-----\nCANARY\nCANARY\n-----END RSA PRIVATE KEY-----',
])('the secret in %j is withheld, once', (text) => {
  const shown = withoutSecrets(text);
  expect(shown).not.toContain('CANARY');
  expect(shown).toContain('<withheld>');
  expect(withoutSecrets(shown)).toBe(shown);
});

test.each([
  'tool --password {{ pw }} --password-file /run/pw --password-stdin quay.io',
  'tool --password "$PASSWORD" TOKEN=$(cat /run/token) --no-password host',
  'curl -H "Authorization: Bearer {{ token }}" -d access_token={{ token }}&page=2',
  "{{ lookup('password', '/dev/null length=12') }}",
  '%wheel ALL=(ALL) NOPASSWD: ALL',
  'PasswordAuthentication no',
  'mkdir -p /etc/secret && mysql -p -u root',
  "Can't read the token: it is not there.",
  'Set the password first, or give a Bearer token.',
  'db_password == other_password',
  'grep password /etc/app.conf',
])('%j stays', (text) => expect(withoutSecrets(text)).toBe(text));

test.each([
  { password: "{{ pw | default('CANARY') }}" },
  { password: "{{ 'CANARY' | password_hash('sha512') }}" },
  { password: "{{ a if b else 'CANARY' }}" },
  { password: "{{ lookup('env', 'PW', default='CANARY') }}" },
  { password: 'CANARY{{ suffix }}' },
  { password: '/CANARY' },
  { password: '$6$CANARY' },
  { pin: 4711 },
  { tokens: ['CANARY'] },
  { passwords: { root: 'CANARY', alice: 'CANARY' } },
  { env: [{ name: 'DB_PASSWORD', value: 'CANARY' }, 'DB_PASSWORD=CANARY'] },
  { argv: ['tool', '--password', 'CANARY'] },
  { kind: 'Secret', stringData: { 'app.conf': 'CANARY' } },
  { variable: 'a', type: 'password', default: 'CANARY' },
])('%j is withheld', (data) => expect(JSON.stringify(shownJson(data))).not.toMatch(/CANARY|4711/));

test.each([
  { update_password: 'always', password_file: '/run/pw', key: 'name', token_ttl: 3600, generate_password: true },
  { password: '{{ vault_pw }}', token: '{{ a["b"].c | default(omit) }}', secret: '', Authorization: 'Bearer {{ t }}' },
  { password: "{{ lookup('file', '/run/pw') | password_hash('sha512') }}" },
  { password: "{{ a if stage == 'production' else b }}" },
  { private_key: '/etc/ssl/a.key', ssh_key: 'ssh-rsa AAAA', tls_key: '{{ folder }}/a.key' },
  { credentials: ['Machine Credential'], secret: { name: 'db', namespace: 'shop' } },
  { name: 'DB_HOST', value: 'db' },
])('%j stays', (data) => expect(shownJson(data)).toEqual(data));

test('a secret that jq has cut short is still found', () =>
  expect(withoutThese(['a-long-secret-value'], 'string ("a-long-sec...") is bad')).not.toContain('a-long'));

test('the marks of an argument spec are read with their aliases and parents', () => {
  const python = `spec = dict(
    plain=dict(type='str', no_log=False),  # (
    seed=dict(default=')', fallback=(env, ['A']), no_log=True, aliases=['germ']),
    login=dict(type='dict', aliases=['auth'], options={'word': {'no_log': True}, 'user': {}}),
  )`;
  expect(markedIn(python)).toEqual(['seed', 'germ', 'login.word', 'auth.word']);
  expect(markedIn('$spec = @{ options = @{ seed = @{ type = "str"; no_log = $true } } }')).toEqual(['seed']);
});

test('a long text of near misses is read to its end', () => {
  for (const part of ['password="', 'token={{ ', 'curl ', 'echo a ', 'pass', 'password ', '{{ password: '])
    expect(typeof withoutSecrets(`key ${part.repeat(20_000)}`)).toBe('string');
});
