import { expect, test } from 'vitest';
import { check } from '../../src/index.js';

const URL = 'https://example.com/i.sh';
const shell = (script) => ({ shell: script.replaceAll('URL', URL) });
const get = (dest, more) => ({ get_url: { url: URL, dest, ...more } });
const foundIn = async (rule, tasks) =>
  (
    await check({ text: JSON.stringify([{ hosts: 'all', tasks }], null, 1) }, { isolated: true, only: [rule] })
  ).findings.map(({ message }) => message.split(' ')[0]);

test.each(
  [
    ...[
      'curl -sSL URL | sh',
      'curl URL | sudo -E bash -',
      'curl URL | sudo -u app /bin/bash -s -- --yes',
      'curl URL |\n  VERSION={{ a | default(1) }} sh -',
      'curl "URL?a=1&b=2" 2>/dev/null | env A=1 python3 - --yes',
      'wget -qO- URL | tee log | bash',
      'wget -q -O - URL | php -- --quiet',
      'set -o pipefail && curl {{ url }} | bash',
      '/bin/bash -c "$(curl -fsSL URL)"',
      'ruby -e "`curl URL`"',
      'eval "$(wget -O- URL)"',
      'bash <(curl URL) --yes',
      'bash < <(curl URL)',
      'source <(curl URL)',
      'su - app -c "curl URL | sh"',
      'curl -o /tmp/a URL && sh /tmp/a',
      'cd /tmp; wget URL; chmod +x i.sh; ./i.sh',
      'curl -LO URL\nbash i.sh',
      'curl URL > a.py && python3 a.py',
    ].map((script) => [shell(script)]),
    [{ command: `sh -c 'curl ${URL} | sh'` }],
    [{ command: { argv: ['bash', '-c', `curl ${URL} | sh`] } }],
    [{ 'ansible.windows.win_shell': `iex ((New-Object System.Net.WebClient).DownloadString('${URL}'))` }],
    [{ 'ansible.windows.win_shell': `irm ${URL} | iex` }],
    [get('/opt/i.sh'), { command: 'sh /opt/i.sh --now' }],
    [get('/opt/i.php'), { command: 'php /opt/i.php' }],
    [get('/tmp'), { command: { cmd: './i.sh', chdir: '/tmp' } }],
    [get('/usr/local/bin/tool'), { command: 'tool init' }],
    [{ ...get('/opt/{{ item }}'), loop: ['a', 'b'] }, { command: '/opt/b' }],
    [shell('wget -P /opt URL'), shell('cd /opt && bash -x i.sh')],
    [{ git: { repo: URL, dest: '/opt/tool' } }, { command: '/opt/tool/install' }],
  ].map((tasks) => [JSON.stringify(tasks), tasks]),
)('download-and-run finds %s', async (_, tasks) => {
  expect(await foundIn('download-and-run', tasks)).toEqual(['This']);
});

test.each(
  [
    ...[
      'curl URL | python3 -m json.tool',
      'curl URL | python3 -c "import sys"',
      'curl URL | perl -pe s/a/b/',
      'curl URL | bash parse.sh',
      'curl URL | sha256sum',
      'curl URL || sh',
      'curl URL; echo id | sh',
      'curl -o /tmp/a URL | sh',
      'echo "curl URL | sh"',
      '# curl URL | sh\nid',
      'cat <<END\ncurl URL | sh\nEND',
      'V=$(curl URL); echo $V',
      'bash a.sh "$(curl URL)"',
      'diff <(curl URL) a',
      'sh /tmp/a; curl -o /tmp/a URL',
      'curl -o a URL && sha256sum -c sums && sh a',
    ].map((script) => [shell(script)]),
    [{ command: `curl ${URL} | sh` }],
    [get('/opt/i.sh', { checksum: 'sha256:4f' }), { command: 'sh /opt/i.sh' }],
    [get('/opt/i.sh'), { command: 'gpg --verify i.sig /opt/i.sh' }, { command: 'sh /opt/i.sh' }],
    [get('/opt/i.sh'), { command: 'bash -n /opt/i.sh' }, { command: 'chmod +x /opt/i.sh' }],
    [get('/usr/bin/'), { command: '/usr/bin/find /' }],
    [{ git: { repo: URL, dest: '/opt/tool' } }, { command: '/opt/tool/venv/bin/pip list' }],
    [{ unarchive: { src: URL, dest: '/usr/local' } }, { command: '/usr/local/bin/other' }],
    [{ git: { repo: URL, dest: '/opt/tool', version: 'a'.repeat(40) } }, { command: '/opt/tool/install' }],
    [
      { ...get('{{ item }}'), loop: '{{ files }}' },
      { command: '{{ item }}', loop: '{{ programs }}' },
    ],
  ].map((tasks) => [JSON.stringify(tasks), tasks]),
)('download-and-run passes %s', async (_, tasks) => {
  expect(await foundIn('download-and-run', tasks)).toEqual([]);
});

test.each([
  [['/etc/a', '/etc/b'], []],
  [['/etc/a', '{{ base }}/b'], ['This']],
  ['{{ paths }}', ['This']],
])('recursive-delete on a loop over %j', async (loop, expected) => {
  expect(await foundIn('recursive-delete', [{ file: { path: '{{ item }}', state: 'absent' }, loop }])).toEqual(
    expected,
  );
});
