import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import {
  call,
  controllerWith,
  IMAGE,
  imageFolder,
  PROJECT_FILES,
  repositoryOf,
  scanController,
  serve,
  spawned,
} from '../support/controller-calls.js';
import { daysAgo, faults } from '../support/controller.js';
import {
  BIN,
  collection,
  filesIn,
  folderOf,
  must,
  play,
  playgraph,
  readJson,
  ROOT,
  schemaErrors,
} from '../support/index.js';
import { commitAll, git, serveGit } from '../support/sources.js';

const IMAGES = ['--image', `${IMAGE}=${imageFolder()}`];
const shortly = ({ verdict, summary }) => `${verdict} ${summary?.covered}/${summary && summary.tasks - summary.exempt}`;
const verdictsOf = (rows) => Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, shortly(row)]));
const survey = (...spec) => ({
  spec: spec.map((each) => ({ variable: 'kind', type: 'text', required: false, ...each })),
});
const jobsOf = (template, days) =>
  days.map((day) => ({ job_template: template, finished: day === null ? null : daysAgo(day) }));
const numbered = (rows) => rows.map((row, index) => ({ id: index + 1, ...row }));

test.each(['/api/v2/', '/api/controller/v2/'])(
  'under %s, templates and queries are ranked by their recent jobs',
  async (root) => {
    const data = controllerWith(
      [
        { name: 'Whole' },
        { name: 'Both', playbook: 'both.yml' },
        { name: 'Hosts', playbook: 'hosts.yml' },
        { name: 'Nets', playbook: 'choose.yml', extra_vars: '---\nkind: net' },
      ],
      {
        jobs: numbered([
          ...jobsOf(10, [1, 31, 45, null]),
          ...jobsOf(11, [2, 3, 29]),
          ...jobsOf(13, [5, 6]),
          ...jobsOf(null, [1]),
        ]),
      },
    );
    const server = await serve(data, { root });
    const { status, summary, output, stdout } = await scanController(server.env, IMAGES);
    expect([status, [...server.requests.methods]]).toEqual([0, ['GET']]);
    expect(
      summary.templates.map((row) => [row.name, row.project, row.playbook, row.jobs, row.status, shortly(row)]),
    ).toEqual([
      ['Both', 'Cloud', 'both.yml', 3, 'ok', 'partly 1/2'],
      ['Nets', 'Cloud', 'choose.yml', 2, 'ok', 'uncovered 0/2'],
      ['Whole', 'Cloud', 'site.yml', 1, 'ok', 'covered 1/1'],
      ['Hosts', 'Cloud', 'hosts.yml', 0, 'ok', 'exempt 0/0'],
    ]);
    expect(summary.modules).toEqual([
      { fqcn: 'acme.cloud.disk', repositories: 1, tasks: 1, templates: 1, jobs: 3 },
      { fqcn: 'acme.cloud.net', repositories: 1, tasks: 2, templates: 1, jobs: 2 },
    ]);
    expect(stdout).toContain('Covered: 1 of 3 job templates');
    expect(stdout).toContain('Covered: 1 of 6 jobs');
    const files = {
      batch: 'summary.json',
      source: 'results/Both/metadata.json',
      coverage: 'results/Both/coverage.json',
    };
    for (const [schema, name] of Object.entries(files))
      expect(schemaErrors(schema, readJson(join(output, name)))).toEqual([]);
  },
);

test('a long list of jobs is counted by the controller, and not read', async () => {
  const jobs = numbered([...jobsOf(10, Array(450).fill(1)), ...jobsOf(11, [2, 40])]);
  const pages = [];
  const intercept = ({ url }) => void (url.searchParams.has('page') && pages.push(url.href));
  const server = await serve(controllerWith([{ name: 'A' }, { name: 'B' }], { jobs }), { intercept });
  const { rows } = await scanController(server.env);
  expect([rows.A.jobs, rows.B.jobs, pages]).toEqual([450, 1, []]);
});

test('a template runs with its tags, its variables and what its survey gives by default', async () => {
  const choose = (name, more) => ({
    name,
    playbook: 'choose.yml',
    extra_vars: '{"kind": "vm"}',
    survey_enabled: true,
    ...more,
  });
  const data = controllerWith(
    [
      choose('Default wins'),
      choose('Survey off', { survey_enabled: false }),
      choose('Refused default'),
      choose('Optional'),
      choose('Required'),
      choose('Password'),
      choose('Inventory', { extra_vars: '', inventory: 1, playbook: 'defaults.yml' }),
      { name: 'Play over inventory', inventory: 1, playbook: 'vars.yml' },
      { name: 'Tags', playbook: 'both.yml', job_tags: 'vm,gone' },
      { name: 'Skipped', playbook: 'both.yml', skip_tags: 'vm' },
    ],
    {
      inventories: [{ id: 1, organization: null, variables: 'kind: disk' }],
      surveys: {
        10: survey({ type: 'multiplechoice', choices: 'vm\ndisk', default: 'disk' }),
        11: survey({ default: 'disk' }),
        12: survey({ type: 'multiplechoice', choices: ['vm', 'net'], default: 'disk' }),
        13: survey({}),
        14: survey({ required: true, default: '' }),
        15: survey({ type: 'password', default: '$encrypted$' }),
      },
    },
    repositoryOf({
      ...PROJECT_FILES,
      'defaults.yml': '- {hosts: all, roles: [r]}',
      'vars.yml': '- {hosts: all, vars: {kind: vm}, roles: [r]}',
      'roles/r/defaults/main.yml': 'kind: vm',
      'roles/r/tasks/main.yml': '- include_tasks: "k_{{ kind }}.yml"',
      'roles/r/tasks/k_vm.yml': '- acme.cloud.vm:',
      'roles/r/tasks/k_disk.yml': '- acme.cloud.disk:',
    }),
  );
  const { rows } = await scanController((await serve(data)).env, IMAGES);
  expect(verdictsOf(rows)).toEqual({
    'Default wins': 'uncovered 0/1',
    'Survey off': 'covered 1/1',
    'Refused default': 'covered 1/1',
    Optional: 'covered 1/1',
    Required: 'unknown 1/4',
    Password: 'unknown 1/4',
    Inventory: 'unknown 1/2',
    'Play over inventory': 'covered 1/1',
    Tags: 'covered 1/1',
    Skipped: 'uncovered 0/1',
  });
  expect(rows['Default wins'].notes).toEqual([expect.stringMatching(/depend on kind, which a launch may change/)]);
  expect(rows.Required.notes).toEqual([
    expect.stringMatching(/depend on kind, which only a launch or the inventory sets/),
  ]);
  expect([rows.Tags.notes, rows['Survey off'].notes]).toEqual([['Its tag gone changes nothing.'], []]);
});

test('a workflow or schedule is noted only where it changes what runs', async () => {
  const data = controllerWith([{ name: 'A', playbook: 'choose.yml', extra_vars: 'kind: vm' }], {
    workflow_job_templates: [
      { id: 20, name: 'Build', extra_vars: 'kind: disk' },
      { id: 21, name: 'Plain', extra_vars: 'other: 1' },
    ],
    workflow_job_template_nodes: numbered(
      [20, 21].map((id) => ({ workflow_job_template: id, unified_job_template: 10 })),
    ),
    schedules: numbered(
      [true, false].map((enabled) => ({
        name: `Nightly ${enabled}`,
        enabled,
        unified_job_template: 10,
        scm_branch: 'next',
      })),
    ),
  });
  const { rows } = await scanController((await serve(data)).env, IMAGES);
  expect(rows.A.notes.map((note) => note.split(',')[0])).toEqual([
    'The workflow Build sets its kind',
    'The schedule Nightly true sets its branch',
  ]);
});

test('a job runs the synced commit, unless its branch is another or a sync comes first; each is fetched once', async () => {
  const { folder, url, commit: synced } = repositoryOf();
  writeFileSync(join(folder, 'site.yml'), play('acme.cloud.disk:'));
  const newest = commitAll(folder);
  git(folder, 'checkout', '--quiet', '-b', 'next');
  writeFileSync(join(folder, 'site.yml'), play('ping:'));
  const next = commitAll(folder);
  git(folder, 'update-ref', 'refs/changes/7', next);
  const project = (id, more) => ({
    id,
    name: `P${id}`,
    scm_url: url,
    scm_branch: 'main',
    scm_revision: synced,
    default_environment: 1,
    ...more,
  });
  const projects = [
    project(1),
    project(2, { scm_update_on_launch: true }),
    project(3, { scm_revision: 'f'.repeat(40) }),
    project(4, {
      scm_revision: '',
      scm_branch: 'review/7',
      scm_refspec: '+refs/changes/*:refs/remotes/origin/review/*',
    }),
  ];
  const templates = [
    { name: 'Synced' },
    { name: 'Next', scm_branch: 'next' },
    { name: 'Same', scm_branch: 'main' },
    { name: 'Fresh', project: 2 },
    { name: 'Rewritten', project: 3 },
    { name: 'Review', project: 4 },
    { name: 'Synced too' },
  ];
  const spy = folderOf({
    git: `#!/bin/sh\ncase "$*" in *" init "*) echo >> "$0.log";; esac\nexec ${must('sh', ['-c', 'command -v git']).trim()} "$@"`,
  });
  chmodSync(join(spy, 'git'), 0o755);
  const { env } = await serve(controllerWith(templates, { projects }));
  const { rows } = await scanController({ ...env, PATH: spy + delimiter + process.env.PATH }, IMAGES);
  expect(templates.map(({ name }) => rows[name].commit)).toEqual([synced, next, synced, newest, newest, next, synced]);
  expect([rows.Synced.verdict, rows.Fresh.verdict, rows.Next.verdict]).toEqual(['covered', 'uncovered', 'exempt']);
  expect(rows.Rewritten.notes).toEqual([expect.stringContaining('lacks ffffffffffff')]);
  expect(readFileSync(join(spy, 'git.log'), 'utf8')).toHaveLength(5);
});

test("the image is the first that is set, and the controller's own answer past what the login sees", async () => {
  const { url } = repositoryOf();
  const names = ['own', 'project', 'organization', 'inventory', 'default', 'hidden'];
  const data = {
    execution_environments: numbered(names.slice(0, 4).map((name) => ({ name, image: `ee/${name}` }))),
    organizations: [{ id: 1, default_environment: 3 }, { id: 2, default_environment: 4 }, { id: 3 }],
    inventories: [{ id: 1, organization: 2 }],
    projects: numbered([{ default_environment: 2 }, {}].map((each) => ({ scm_url: url, ...each }))),
    resolved: { default: { name: 'default', image: 'ee/default' }, 6: { name: 'hidden', image: 'ee/hidden' } },
    job_templates: numbered(
      [
        { execution_environment: 1, project: 1 },
        { project: 1 },
        {},
        { organization: 3 },
        { organization: 3, inventory: null },
        { organization: 9 },
      ].map((each, index) => ({
        name: names[index],
        playbook: 'site.yml',
        project: 2,
        organization: 1,
        inventory: 1,
        ...each,
      })),
    ),
  };
  const index = join(folderOf(), 'index.json');
  playgraph([
    'index',
    imageFolder(),
    '--isolated',
    '--collections-path',
    imageFolder(),
    '--ansible-core',
    '2.16',
    '-o',
    index,
  ]);
  const given = [
    '--image',
    `ee/own:latest=${index}`,
    '--image',
    `project=${imageFolder()}`,
    '--image',
    `ee/defalt=${index}`,
  ];
  const { rows, summary, stderr, output } = await scanController(
    { ...(await serve(data)).env, ANSIBLE_COLLECTIONS_PATH: imageFolder() },
    given,
  );
  expect(names.map((name) => rows[name].image)).toEqual(names.map((name) => `ee/${name}`));
  expect(names.map((name) => rows[name].verdict)).toEqual([
    'covered',
    'covered',
    'unknown',
    'unknown',
    'unknown',
    'unknown',
  ]);
  expect([rows.default.summary.unknown, rows.default.notes[0]]).toEqual([
    1,
    expect.stringMatching(/ee\/default, were not given/),
  ]);
  expect(summary.missingImages.map(({ name }) => name)).toEqual([
    'ee/default',
    'ee/hidden',
    'ee/inventory',
    'ee/organization',
  ]);
  expect(readJson(join(output, 'results/own/coverage.json')).ansibleCore).toBe('2.16');
  expect(stderr).toContain('--image ee/defalt has no effect, since no template runs in it. Did you mean ee/default?');
});

test("a job sees the project's collections only where Ansible, run from the root, would", async () => {
  const own = (at) => collection('own.kit', { queries: ['own.kit.vm'], at });
  const repository = repositoryOf({
    ...own('collections'),
    'galaxy.yml': 'namespace: acme\nname: cloud\nversion: 9.0.0',
    'site.yml': play('own.kit.vm:', 'acme.cloud.vm:'),
    'sub/site.yml': play('own.kit.vm:'),
    'sub/ansible.cfg': '[defaults]\ncollections_path = ../collections',
    'ansible.cfg': '[defaults]\nroles_path = /usr/share/ansible/roles',
    'roles.yml': '- {hosts: all, roles: [gone]}',
  });
  const data = controllerWith(
    [{ name: 'Root' }, { name: 'Below', playbook: 'sub/site.yml' }, { name: 'Role', playbook: 'roles.yml' }],
    {},
    repository,
  );
  const { rows } = await scanController((await serve(data)).env, IMAGES);
  expect(verdictsOf(rows)).toEqual({ Root: 'covered 2/2', Below: 'unknown 0/1', Role: 'unknown 0/0' });
  expect(rows.Role.notes).toEqual([expect.stringMatching(/^Tasks may be missing. roles.yml:1: The role "gone"/)]);
});

test('a template that cannot be read is listed with its cause, and the rest go on', async () => {
  const repository = repositoryOf();
  const slow = await serveGit(repository.folder, 'a:b');
  const projects = numbered([
    { name: 'Cloud', scm_url: repository.url, default_environment: 1 },
    { name: 'By hand', scm_type: '' },
    { name: 'Gone', scm_url: `${repository.url}/gone` },
    { name: 'Command', scm_url: 'ext::sh -c touch% /tmp/x' },
    { name: 'Slow', scm_url: `http://me:canary-git@${slow.host}/slow` },
  ]);
  const causes = [
    [{ project: null }, /has no project/],
    [
      { project: 9, summary_fields: { project: { name: 'Secret' } } },
      /project Secret can't be read: the login has no permission/,
    ],
    [{ project: 2 }, /not in git \(manual\). Give a copy with --project 'By hand=PATH'/],
    [{ project: 3 }, /Can't clone/],
    [{ project: 4 }, /refused as a git URL/],
    [{ project: 5 }, /could not be fetched. It took more than 8 s/],
    [{ scm_branch: 'gone' }, /no branch, tag or commit gone. Check the branch/],
    [{ scm_branch: '--upload-pack=x' }, /is not the name of a branch/],
    [{ playbook: 'sight.yml' }, /The playbook sight.yml is not in the source/],
    [{ playbook: join(ROOT, 'examples/platform/site.yml') }, /is not in the source/],
    [{ extra_vars: 'canary: [' }, /extra variables are not a mapping/],
    [{ survey_enabled: true }, /no permission to read \/api\/v2\/job_templates\/21\/survey_spec\//],
    [{ playbook: 'tasks/vm.yml' }, /tasks\/vm.yml is not a playbook/],
  ];
  const data = controllerWith([...causes.map(([each], index) => ({ name: `T${index}`, ...each })), { name: 'Fine' }], {
    projects,
    forbidden: ['job_templates/21/survey_spec/', 'jobs/'],
    me: { is_system_auditor: false },
  });
  const { status, rows, stdout, stderr, output, summary } = await scanController((await serve(data)).env, [
    ...IMAGES,
    '--timeout',
    '8',
  ]);
  slow.closeAllConnections();
  slow.close();
  expect(causes.map((_, index) => rows[`T${index}`].cause)).toEqual(
    causes.map(([, cause]) => expect.stringMatching(cause)),
  );
  expect([status, rows.Fine.verdict, rows.Fine.jobs, rows.T0.status, summary.totals.failed]).toEqual([
    1,
    'covered',
    null,
    'failed',
    13,
  ]);
  expect(summary.controller.notes).toEqual([
    expect.stringContaining('not a system auditor'),
    expect.stringContaining('The jobs could not be read'),
  ]);
  expect([stdout, stderr, ...Object.values(filesIn(output))].join()).not.toMatch(/canary/);
});

test.each([
  [{ flags: { FEATURE_INDIRECT_NODE_COUNTING_ENABLED: false } }, 'off'],
  [{ flags: { FEATURE_INDIRECT_NODE_COUNTING_ENABLED: true } }, 'on'],
  [{ flags: {}, settings: { INDIRECT_NODE_COUNTING_ENABLED: false } }, 'off'],
  [{ flags: { FEATURE_OTHER: false } }, 'unknown'],
  [{}, 'unknown'],
])('with %j, counting is %s', async (switches, state) => {
  const { summary, stdout, output } = await scanController(
    (await serve(controllerWith([{ name: 'A' }], switches))).env,
  );
  const isSaid = [stdout, readFileSync(join(output, 'report.html'), 'utf8')].map((text) =>
    text.includes('Counting is switched off'),
  );
  expect([summary.controller.counting.state, ...isSaid]).toEqual([state, state === 'off', state === 'off']);
});

test('shards merge into what one run gives, faults change nothing, and a second run scans only what changed', async () => {
  const repositories = [0, 1, 2, 3].map(() => repositoryOf());
  const projects = numbered(
    repositories.map(({ url, commit }, index) => ({
      name: `P${index}`,
      scm_url: url,
      scm_revision: commit,
      default_environment: 1,
    })),
  );
  const templates = Array.from({ length: 8 }, (_, index) => ({
    name: `T${index >> 1}`,
    project: (index % 4) + 1,
    playbook: index % 3 ? 'both.yml' : 'site.yml',
  }));
  const data = controllerWith(templates, { projects, jobs: numbered(jobsOf(12, [1, 2])) });
  let spoil = () => false;
  const { env } = await serve(data, { intercept: (request) => spoil(request) });
  const whole = await scanController(env, IMAGES);
  expect(new Set(whole.summary.templates.map(({ folder }) => folder)).size).toBe(8);

  spoil = faults(3);
  const parts = [
    await scanController(env, [...IMAGES, '--shard', '1/2']),
    await scanController(env, [...IMAGES, '--shard', '2/2']),
  ];
  expect(parts.flatMap(({ summary }) => summary.projects.map(({ name }) => name)).sort()).toEqual([
    'P0',
    'P1',
    'P2',
    'P3',
  ]);
  const merged = await scanController(env, ['--merge', ...parts.map(({ output }) => output)]);
  expect(filesIn(merged.output)).toEqual(filesIn(whole.output));
  expect(spoil.made).toBeGreaterThan(10);

  spoil = () => false;
  for (const { folder } of repositories.slice(1)) rmSync(folder, { recursive: true });
  writeFileSync(join(repositories[0].folder, 'site.yml'), play('ping:'));
  projects[0].scm_revision = commitAll(repositories[0].folder);
  const again = await scanController(env, IMAGES, whole.output);
  const verdictOf = ({ summary }) => summary.templates.find(({ id }) => id === 10).verdict;
  expect([again.status, again.stderr, verdictOf(whole), verdictOf(again)]).toEqual([0, '', 'covered', 'exempt']);
});

test("a project's commands can be pasted, and after a push its templates are covered in each image", async () => {
  const repository = repositoryOf({
    'playbooks/a.yml': play('acme.cloud.volume:'),
    'playbooks/b.yml': play('other.cloud.volume:'),
  });
  const volume = readFileSync(
    join(ROOT, 'examples/platform/collections/ansible_collections/acme/cloud/plugins/modules/volume.py'),
    'utf8',
  );
  const [first, second] = ['acme.cloud', 'other.cloud'].map((name) =>
    folderOf(collection(name, { at: '.', files: { 'plugins/modules/volume.py': volume } })),
  );
  const data = controllerWith(
    [
      { name: 'A', playbook: 'playbooks/a.yml' },
      { name: 'B', playbook: 'playbooks/b.yml', execution_environment: 2 },
    ],
    {},
    repository,
  );
  data.execution_environments.push({ id: 2, name: 'Other', image: 'other' });
  data.projects[0].name = "Bob's $(cloud)";
  const [{ env }, images] = [await serve(data), ['--image', `${IMAGE}=${first}`, '--image', `other=${second}`]];
  const before = await scanController(env, images);
  const script = readFileSync(join(before.output, 'report.md'), 'utf8')
    .match(/^ {4}.*/gm)
    .join('\n');
  const cwd = folderOf();
  const pasted = await spawned('bash', ['-ec', script], {
    cwd,
    env: { PATH: folderOf({ playgraph: { link: BIN } }) + delimiter + process.env.PATH },
  });
  expect(pasted.status, pasted.stderr).toBe(0);
  commitAll(join(cwd, 'bob-s-cloud'));
  git(repository.folder, 'pull', '--quiet', join(cwd, 'bob-s-cloud'), 'main');
  const after = await scanController(env, images);
  expect([before, after].map(({ rows }) => verdictsOf(rows))).toEqual([
    { A: 'uncovered 0/1', B: 'uncovered 0/1' },
    { A: 'covered 1/1', B: 'covered 1/1' },
  ]);
  const again = await scanController(env, images, before.output);
  expect([again.stderr, verdictsOf(again.rows)]).toEqual(['', { A: 'covered 1/1', B: 'covered 1/1' }]);
});

test('a required collection is unknown until it is fetched, unless the image has that very version', async () => {
  const verdictWith = async (version) => {
    const repository = repositoryOf({
      ...PROJECT_FILES,
      'collections/requirements.yml': `collections: [{name: acme.cloud, version: "${version}"}]`,
    });
    const { rows, stdout } = await scanController(
      (await serve(controllerWith([{ name: 'A' }, { name: 'B', playbook: 'hosts.yml' }], {}, repository))).env,
      IMAGES,
    );
    return [rows.A.verdict, rows.B.verdict, stdout.includes('Add --install'), rows.A.unfetched];
  };
  expect([await verdictWith('>=1.0.0'), await verdictWith('1.0.0')]).toEqual([
    ['unknown', 'exempt', true, ['acme.cloud']],
    ['covered', 'exempt', false, []],
  ]);
});

test("a second run sees that an image's queries have changed", async () => {
  const [image, { env }] = [imageFolder(), await serve(controllerWith([{ name: 'A' }]))];
  const first = await scanController(env, ['--image', `${IMAGE}=${image}`]);
  rmSync(join(image, 'ansible_collections/acme/cloud/extensions'), { recursive: true });
  const second = await scanController(env, ['--image', `${IMAGE}=${image}`], first.output);
  expect([first.rows.A.verdict, second.rows.A.verdict]).toEqual(['covered', 'uncovered']);
});

test("a template's name stays text in the reports", async () => {
  const name = '<img src=x onerror=1> | [a](b)\n# \u001b[31m';
  const { stdout, output } = await scanController(
    (await serve(controllerWith([{ name }, { name: `- ${name}`, project: null }]))).env,
  );
  const { 'report.html': html, 'report.md': markdown } = filesIn(output);
  expect([html.includes('<img'), /<img|(?<!\\)\[a\]|^- |^# \\u/m.test(markdown), stdout.includes('\u001b')]).toEqual([
    false,
    false,
    false,
  ]);
});

test.each([
  [['--image', 'a=gone.tar'], /--image a: gone.tar was not found/],
  [['--image', 'ee.tar'], /Give a name, then =/],
  [['--project', 'Cloud=gone'], /--project Cloud: gone was not found/],
  [['--shard', '3/2'], /not a valid shard/],
  [['--from', 'site.yml'], /unknown option/],
  [['--export', 'gone.json'], /--export gone.json was not found/],
  [['--export', '.', '--host', 'a'], /Give one/],
])('%j is refused', async (args, message) => {
  const { status, stderr } = await call(
    ['controller', folderOf(), ...args],
    (await serve(controllerWith([{ name: 'A' }]))).env,
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
