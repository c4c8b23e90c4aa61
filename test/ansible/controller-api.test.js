// The other tests trust the loopback controller. Here it is held to the real client, and to the real replies' form.
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { PACKAGE } from '../support/ansible.js';
import { call, controllerWith, scanController, serve, spawned } from '../support/controller-calls.js';
import { daysAgo, eventsOf, LOGIN, RECORDED } from '../support/controller.js';
import { folderOf, readJson } from '../support/index.js';

/** The controller's OpenAPI schema is in no package, so it is checked only where a copy is given. */
const OPENAPI = process.env.PLAYGRAPH_TEST_OPENAPI;

const LIST = `
import json, sys
from awxkit import api, config
config.base_url, config.api_base_path, token = sys.argv[1:]
connection = api.Connection(config.base_url)
connection.login(token=token)
v2 = api.get_registered_page(config.api_base_path + 'v2/')(connection, endpoint=config.api_base_path + 'v2/').get()
events = api.pages.JobEvents(connection, endpoint=config.api_base_path + 'v2/jobs/1/job_events/')
print(json.dumps({
    'templates': [each.id for each in v2.job_templates.get(all_pages=True, order_by='id').results],
    'projects': [each.name for each in v2.projects.get(all_pages=True).results],
    'events': [each.counter for each in events.get(all_pages=True, order_by='counter').results],
}))`;

const DATA = controllerWith(
  [
    { name: 'A', survey_enabled: true, inventory: 1, organization: 1 },
    { name: 'B', project: 2 },
  ],
  {
    organizations: [{ id: 1 }],
    inventories: [{ id: 1 }],
    workflow_job_templates: [{ id: 20 }],
    workflow_job_template_nodes: [{ id: 1 }],
    schedules: [{ id: 1 }],
    jobs: [{ id: 1, job_template: 10, project: 1, finished: daysAgo(1) }],
    events: { 1: eventsOf('acme.cloud.vm', Array(250).fill({ vm: { id: 'a' } })) },
    flags: { FEATURE_INDIRECT_NODE_COUNTING_ENABLED: true },
  },
);

/** Each reply that the commands got, with its path as the schema writes it. */
async function repliesUnder(root) {
  const replies = [];
  const onReply = (path, status, body) =>
    status === 200 && replies.push({ path: path.replace(/\/\d+\//, '/{id}/'), body });
  const { env } = await serve(DATA, { root, onReply });
  await scanController(env);
  await call(['replay', '--job', '1', '--project', folderOf()], env);
  return replies.filter(({ path }) => !/^\/api\/(v2\/)?$/.test(path));
}

/** Where the schema contradicts AWX itself: the recorded replies break it in the same places. */
function errorsBy(schema) {
  const ajv = new Ajv({ strict: false, allErrors: true, validateFormats: false, validateSchema: false });
  // OpenAPI 3.0 lets `nullable` stand beside a choice of schemas, where Ajv wants a type.
  const withNulls = (_, each) =>
    each?.nullable === true && !each.type ? { anyOf: [{ ...each, nullable: undefined }, { type: 'null' }] } : each;
  ajv.addSchema(JSON.parse(JSON.stringify({ components: schema.components }), withNulls), 'api');
  return ({ path, body }) => {
    const described = schema.paths[path].get.responses[200].content?.['application/json'].schema;
    const validate = described?.$ref ? ajv.getSchema(`api${described.$ref}`) : ajv.compile(described ?? {});
    return validate(body)
      ? []
      : validate.errors.map(({ instancePath, message }) => `${instancePath.replace(/^\/results\/\d+/, '')} ${message}`);
  };
}

const recorded = RECORDED.filter(({ status, user }) => status === 200 && user)
  .map(({ request, body }) => ({
    path: request
      .slice('GET '.length)
      .replace(/\?.*/, '')
      .replace(/\/\d+\//, '/{id}/'),
    body,
  }))
  .filter(({ body }) => 'count' in body || !body.results);

describe.each(['/api/v2/', '/api/controller/v2/'])('under %s', (root) => {
  test('awxkit lists and pages through it', async () => {
    const job_templates = Array.from({ length: 60 }, (_, index) => ({ id: index + 1 }));
    const { host, env } = await serve({ ...DATA, job_templates }, { root });
    const base = root.replace('v2/', '');
    const { stdout, stderr } = await spawned(join(PACKAGE.bin, 'python3'), ['-c', LIST, host, base, LOGIN.token], {
      env: { ...env, AWXKIT_API_BASE_PATH: base },
    });
    expect(stdout, stderr).not.toBe('');
    expect(JSON.parse(stdout)).toEqual({
      templates: job_templates.map(({ id }) => id),
      projects: ['Cloud'],
      events: Array.from({ length: 252 }, (_, index) => index + 1),
    });
  });

  test('each record has the fields of a recorded one', async () => {
    const fieldsOf = ({ body }) =>
      Object.keys(body.results?.[0] ?? body)
        .sort()
        .join();
    const known = new Set(recorded.map(fieldsOf));
    const replies = await repliesUnder(root);
    expect(new Set(replies.map(({ path }) => path)).size).toBe(16);
    expect(
      replies
        .filter((reply) => !known.has(fieldsOf(reply)))
        .map(({ path }) => path)
        .filter((path) => !/feature_flags/.test(path)),
    ).toEqual([]);
  });

  test.runIf(OPENAPI)('its replies follow the published schema wherever those of AWX do', async () => {
    const errorsOf = errorsBy(readJson(OPENAPI));
    const excused = new Set(recorded.flatMap(errorsOf));
    const errors = (await repliesUnder(root)).flatMap((reply) =>
      errorsOf(reply)
        .filter((error) => !excused.has(error))
        .map((error) => `${reply.path} ${error}`),
    );
    expect([...new Set(errors)]).toEqual([]);
  });
});
