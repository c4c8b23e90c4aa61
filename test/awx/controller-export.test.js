import { join } from 'node:path';
import { expect, test } from 'vitest';
import { originOf } from '../../src/api/controller/checkouts.js';
import { readControllerExport } from '../../src/awx/controller/export/read.js';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { controller } from '../../src/index.js';
import { imageFolder, repositoryOf, scanController, serve } from '../support/controller-calls.js';
import { RECORDED } from '../support/controller.js';
import { filesIn, fixture, folderOf, play } from '../support/index.js';

const read = (files, extra = {}) =>
  readControllerExport([folderOf(files)], new Map(Object.entries(extra)), DEFAULT_LIMITS);
const PROJECT = 'controller_projects: [{name: P, scm_type: git, scm_url: "https://git.example.com/p.git"}]\n';
const template = (name, more = '') => `{name: ${name}, project: P, playbook: site.yml, ${more}}`;

test('an export of a controller gives what its recorded replies give', async () => {
  const all = (path) =>
    RECORDED.filter(
      ({ request, user, status }) => user === 'auditor' && status === 200 && request.includes(path),
    ).flatMap(({ body }) => body.results ?? body);
  const data = {
    ...Object.fromEntries(
      ['projects', 'organizations', 'inventories', 'execution_environments', 'schedules'].map((kind) => [
        kind,
        all(`v2/${kind}/`),
      ]),
    ),
    job_templates: all('job_templates/?order_by=id'),
    workflow_job_templates: all('v2/workflow_job_templates/').filter(({ type }) => type === 'workflow_job_template'),
    workflow_job_template_nodes: all('/workflow_nodes/'),
    surveys: { 10: all('/10/survey_spec/')[0] },
  };
  const provision = play(
    '{include_tasks: {file: "{{ provider }}.yml", apply: {tags: create}}, tags: create}',
    'acme.cloud.net:',
  );
  const folder = folderOf({
    'playbooks/provision.yml': provision,
    'playbooks/acme.yml': '- acme.cloud.vm:',
    'playbooks/other.yml': '- acme.cloud.disk:',
    'playbooks/report.yml': play('ping:'),
    'site.yml': play('acme.cloud.disk:'),
    'backup.yml': play('{acme.cloud.net: {}, tags: slow}'),
  });
  const args = [
    '--collections-path',
    imageFolder(),
    ...['Cloud', 'Network', 'By hand'].flatMap((name) => ['--project', `${name}=${folder}`]),
  ];
  const live = await scanController((await serve(data)).env, args);
  const exported = await scanController({}, [...args, '--export', fixture('controller/export.json')]);
  const rowsOf = ({ summary }) =>
    summary.templates
      .map((row) =>
        JSON.stringify({
          ...row,
          id: 0,
          jobs: 0,
          folder: 0,
          cause: row.cause?.replace(/^\S+: /, ''),
          notes: row.notes.toSorted(),
        }),
      )
      .sort();
  expect(rowsOf(exported)).toEqual(rowsOf(live));
  const row = exported.summary.templates.find(
    ({ name, organization }) => name === 'Provision VMs' && organization === 'Acme',
  );
  expect(row).toMatchObject({ verdict: 'covered', jobs: null, image: 'registry.example.com/ee/cloud:2.1' });
  expect(row.notes).toContain(
    'The workflow Build and back up sets its branch, tags, skipped tags, image, provider, so those jobs may run other tasks.',
  );
});

test('the variables of several files are joined, with every form of a reference and a survey', () => {
  const spec = '{spec: [{variable: kind, type: multiselect, choices: [a, b], default: "a\\nb"}]}';
  const { templates, counting } = read({
    'group_vars/all/projects': `controller_projects:
  - {name: P, organization: One, scm_type: git, scm_url: "https://git.example.com/one.git", default_environment: EE}
  - {name: P, organization: {name: Two}, scm_type: git, scm_url: "https://git.example.com/two.git", scm_branch: 1.5}`,
    'a.yml': `controller_templates:
  - ${template('A', `organization: One, survey_enabled: yes, survey: ${spec}, job_tags: [x, y]`)}
  - {name: A, project: {name: P, organization: {name: Two}}, playbook: site.yml, survey_enabled: "true", related: {survey_spec: ${spec}}}
  - ${template('Old', 'state: absent')}`,
    'b.json': JSON.stringify({
      controller_templates: [{ name: 'B', organization: 'One', copy_from: 'A', job_tags: 'z' }],
    }),
    'apply.yml': `- hosts: localhost
  vars:
    controller_execution_environments: [{name: EE, image: one}]
    aap_organizations: [{name: Two, default_environment: Undeclared}]
    controller_settings: {settings: {INDIRECT_NODE_COUNTING_ENABLED: false}}`,
    'roles/example/vars/main.yml': `controller_templates: [${template('Example')}]`,
  });
  expect(
    templates.map(({ name, project, environment, extraVars, tags }) => [
      name,
      project.url.slice(24),
      project.branch,
      environment,
      extraVars.kind,
      tags,
    ]),
  ).toEqual([
    ['A', 'one.git', '', { name: 'EE', image: 'one' }, ['a', 'b'], 'x,y'],
    ['A', 'two.git', '1.5', { name: 'Undeclared', image: null }, ['a', 'b'], ''],
    ['B', 'one.git', '', { name: 'EE', image: 'one' }, ['a', 'b'], 'z'],
  ]);
  expect(counting.state).toBe('off');
});

test("the export's key wins, and suffixed lists are read only with the switch", () => {
  const names = ({ templates }) => templates.map(({ name }) => name);
  const suffixed = {
    'a.yml': `${PROJECT}controller_templates: [${template('A')}]\ncontroller_templates_dev: [${template('B')}]\ncontroller_templates_async_delay: 1`,
  };
  expect([names(read(suffixed)), read(suffixed).notes]).toEqual([
    ['A'],
    [expect.stringMatching(/^controller_templates_dev was not read/)],
  ]);
  expect(names(read(suffixed, { dispatch_include_wildcard_vars: 'true' }))).toEqual(['A', 'B']);
  const both = read({
    'a.yml': `${PROJECT}controller_templates: [${template('A')}]\njob_templates: [${template('B')}]\nprojects: [one, two]`,
  });
  expect([names(both), both.templates[0].project.type, both.notes]).toEqual([
    ['B'],
    'git',
    [expect.stringContaining('a.yml:3: job_templates wins')],
  ]);
});

test('a template is filled in where its variables are known, and is never guessed', () => {
  const files = {
    'a.yml': `${PROJECT}base: site
all: [{name: Listed, project: P, playbook: "{{ base }}.yml"}]
controller_templates: "{{ all }}"`,
    'b.yml': `controller_templates:
  - ${template('Branch', 'scm_branch: "{{ stage }}"')}
  - name: Variables
    project: P
    playbook: site.yml
    extra_vars: {known: "{{ base }}", open: "{{ lookup('env', 'X') }}", later: !unsafe "{{ base }}", secret: !vault "$ANSIBLE_VAULT;1.1"}`,
  };
  const [listed, branch, variables] = read(files).templates;
  expect(listed.playbook).toBe('site.yml');
  for (const given of [undefined, 'https://git.example.com/mirror.git'])
    expect(() => originOf(branch.project, given)).toThrow(
      /a variable in its branch \(\{\{ stage \}\}\). Set the variable with -e/,
    );
  expect(originOf(branch.project, 'copy')).toMatchObject({ source: 'copy', ref: undefined });
  expect(originOf(branch.project, 'https://git.example.com/mirror.git#next').ref).toBe('next');
  expect([variables.extraVars, variables.openVars]).toEqual([
    { known: 'site', later: '{{ base }}' },
    ['open', 'secret'],
  ]);
  expect(read(files, { stage: 'dev' }).templates[1].project.branch).toBe('dev');
});

test('nothing that is broken or defined twice passes in silence', () => {
  const { templates, notes } = read({
    'broken.yml': 'controller_templates:\n  - [',
    'dev.yml': `${PROJECT}controller_templates: [${template('A', 'scm_branch: dev')}, 7, {playbook: a.yml}]`,
    'prod.yml': `controller_templates: [${template('A', 'scm_branch: prod')}]`,
    'vault.yml': '$ANSIBLE_VAULT;1.1;AES256\n6161',
  });
  expect(templates.map(({ project }) => project.branch)).toEqual(['prod']);
  const expected = [
    /broken.yml:\d: .*missing/,
    /vault.yml:1: .*Vault/,
    /dev.yml:2: This item/,
    /dev.yml:2: This template has no name/,
    /prod.yml:1: The template A is also at .*dev.yml:2/,
  ];
  expect(notes).toEqual(expected.map((each) => expect.stringMatching(each)));
  expect(() => read({ 'a.yml': 'a: 1' })).toThrow(/lists no job template/);
});

test('the library reads an export with no server, and no secret of it is written', async () => {
  const { url } = repositoryOf();
  const folder = folderOf({
    'a.yml': `controller_projects: [{name: P, scm_type: git, scm_url: "{{ url }}"}]
controller_templates: [${template('A', 'extra_vars: {password: canary}, host_config_key: canary')}]`,
  });
  const output = join(folderOf(), 'out');
  const { templates } = await controller(output, {
    export: [folder],
    extraVars: [`url=${url}`],
    images: { default: imageFolder() },
  });
  expect(templates).toMatchObject([
    { name: 'A', project: 'P', playbook: 'site.yml', jobs: null, status: 'ok', verdict: 'covered' },
  ]);
  expect(Object.values(filesIn(output)).join()).not.toContain('canary');
});
