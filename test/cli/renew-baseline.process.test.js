// A run that sees less than its baseline holds either keeps the rest of it, or is refused.
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { collection, folderOf, play, playgraph, readJson, schemaErrors } from '../support/index.js';

const DOCS = 'DOCUMENTATION = r"""\nmodule: vm\noptions:\n  name: {type: str, required: true}\n"""\n';
const FILES = {
  ...collection('acme.cloud', { at: 'ee', files: { 'plugins/modules/vm.py': DOCS } }),
  'shared/base/tasks/main.yml': '- ping:\n',
  'project/site.yml': `${play('{ping: , tags: a}', '{debug: , tags: b}', 'acme.cloud.vm:')}  roles: [web, base]\n`,
  'project/other.yml': play('ping:'),
  'project/roles/web/tasks/main.yml': '- ping:\n',
};
const WHOLE = 'project --collections-path ee --roles-path shared';

function withBaseline(command, flags) {
  const cwd = folderOf(FILES);
  const path = join(cwd, 'known.json');
  const call = (line, at = cwd) => playgraph([command, '--isolated', ...line.split(' ')], { cwd: at });
  call(`${flags} -o known.json`);
  const renew = (line, at) => call(`${line} --baseline ${path} -o ${path}`, at);
  return { cwd, path, call, renew, stored: () => readFileSync(path, 'utf8') };
}
const findingsIn = (path) => readJson(path).findings.map(({ rule, file, line }) => `${file}:${line} ${rule}`);
const REFUSED = { status: 2, stdout: '', stderr: expect.stringMatching(/^error: .* can't be updated .*\n$/) };

test.each([
  `${WHOLE} --only correctness`,
  `${WHOLE} --only all --skip style`,
  `${WHOLE} --only style --from other.yml`,
  `${WHOLE} --only style --exclude roles`,
  `${WHOLE} --only style --max-file-size 100`,
  'project/other.yml --only style',
  'project --roles-path shared --only missing-required-option',
])('check %s keeps the findings that it did not look for', (line) => {
  const { path, renew } = withBaseline('check', `${WHOLE} --only all`);
  const [before, { summary }] = [findingsIn(path), readJson(path)];
  expect(before).toContain('site.yml:5 missing-required-option');
  expect([renew(line).status, renew(line).status]).toEqual([0, 0]);
  expect(findingsIn(path)).toEqual(expect.arrayContaining(before));
  expect(readJson(path).summary.error).toBe(summary.error);
  expect(schemaErrors('findings', readJson(path))).toEqual([]);
  expect(renew(`${WHOLE} --only all --strict`).status).toBe(0);
});

test('a narrow check still drops what it saw mended, also through a link to the baseline', () => {
  const { cwd, path, call } = withBaseline('check', `${WHOLE} --only all`);
  const others = findingsIn(path).filter((each) => each !== 'other.yml:3 short-module-name');
  writeFileSync(join(cwd, 'project/other.yml'), play('ansible.builtin.ping:'));
  symlinkSync('known.json', join(cwd, 'link.json'));
  expect(call(`${WHOLE} --only short-module-name --baseline known.json -o link.json`).status).toBe(0);
  expect(findingsIn(path).sort()).toEqual(others.sort());
});

test.each(['check', 'scan'])('%s of a part of the project is refused', (command) => {
  const { cwd, renew, stored } = withBaseline(command, command === 'check' ? `${WHOLE} --only all` : WHOLE);
  const before = stored();
  for (const line of ['project/roles/web', 'project --subdir roles', 'project/roles/web/tasks/main.yml'])
    expect(renew(line)).toMatchObject(REFUSED);
  expect(renew('.', join(cwd, 'project/roles/web'))).toMatchObject(REFUSED);
  expect(stored()).toBe(before);
});

test.each([
  `${WHOLE} --tags a`,
  `${WHOLE} --skip-tags b`,
  `${WHOLE} --from other.yml`,
  `${WHOLE} --from site.yml`,
  `${WHOLE} --exclude other.yml`,
  'project/other.yml',
  'project --collections-path ee',
])('scan %s is refused', (line) => {
  const { renew, stored } = withBaseline('scan', WHOLE);
  const before = stored();
  expect(renew(line)).toMatchObject(REFUSED);
  expect(stored()).toBe(before);
});

test.each([WHOLE, `${WHOLE} --from site.yml`, `${WHOLE} --skip-tags b`])(
  'scan %s renews its own baseline when tasks have gone',
  (line) => {
    const { cwd, path, renew } = withBaseline('scan', line);
    writeFileSync(join(cwd, 'project/site.yml'), play('ping:'));
    rmSync(join(cwd, 'project/other.yml'));
    expect(renew(line).status).toBe(0);
    expect(readJson(path).tasks.filter(({ file }) => !file.startsWith('roles/'))).toHaveLength(1);
  },
);
