// A controller's REST API on loopback. Its records are the recorded ones of AWX 24.6.1, with other values.
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';

export const RECORDED = JSON.parse(
  readFileSync(new URL('../fixtures/controller/replies.json', import.meta.url), 'utf8'),
);
export const LOGIN = { user: 'canary-user', password: 'canary-password', token: 'canary-token' };

const recorded = (path) => RECORDED.find(({ request, status }) => status === 200 && request.includes(path)).body;
const MODELS = {
  job_templates: recorded('job_templates/?order_by=id').results[4],
  projects: recorded('/projects/').results[2],
  organizations: recorded('/organizations/').results[1],
  inventories: recorded('/inventories/').results[2],
  execution_environments: recorded('/execution_environments/').results[0],
  workflow_job_templates: recorded('/workflow_job_templates/').results[1],
  workflow_job_template_nodes: recorded('/workflow_job_template_nodes/').results[0],
  schedules: recorded('/schedules/').results[0],
  jobs: recorded('/jobs/?order_by=-id').results[3],
  job_events: recorded('/jobs/9/job_events/').results[5],
  me: recorded('/me/').results[0],
  hosts: { id: 0, name: '', inventory: 1, variables: '' },
  host_metrics: { id: 0, hostname: '', deleted: false },
};
const BLANKS = {
  job_templates: { project: null, inventory: null, organization: null },
  projects: { organization: null, scm_branch: '', scm_revision: '' },
  organizations: { default_environment: null },
  jobs: { project: null, scm_revision: '', execution_environment: null, playbook: 'site.yml' },
};
const JOB_DETAIL = recorded('/jobs/9/');
const FORBIDDEN = { detail: 'You do not have permission to perform this action.' };

export const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

/** A job's events, from its start to its stats, with one for each result of a module. */
export function eventsOf(action, results) {
  const ok = (res) => ({
    event: 'runner_on_ok',
    event_data: { task: 'Make', task_action: action, resolved_action: action, res },
  });
  const length = results.length + 2;
  const at = (index) => {
    if (index === 0 || index === length - 1)
      return { event: index ? 'playbook_on_stats' : 'playbook_on_start', event_data: {} };
    return ok(results.at(index - 1));
  };
  return { length, at };
}

/** JSON with a space after each separator, as both Python and PostgreSQL write it. */
const spaced = (value) => JSON.stringify(value, null, 1).replace(/(,?)\n */g, (_, comma) => comma && ', ');

/**
 * The test that a filter stands for, or undefined if the controller does not take it. `data.stored` has what counting
 * left of each job: its `names`, its `collections` and whether it is `pending`. Without it, the controller predates counting.
 */
function filterOf(kind, key, value, { stored, refused }) {
  if (refused?.test(key)) return undefined;
  if (kind === 'job_events')
    return {
      event__in: ({ event }) => value.split(',').includes(event),
      not__event_data__contains: ({ event_data }) => !spaced(event_data).includes(value),
    }[key];
  const ofCounting = {
    job_indirect_host_audits__isnull: ({ names = [] }) => `${names.length === 0}` === value,
    job_indirect_host_audits__name: ({ names = [] }) => names.includes(value),
    chain__job_indirect_host_audits__name: ({ names = [] }) => names.includes(value),
    job_indirect_host_audits__name__regex: ({ names = [] }) => names.some((name) => new RegExp(value).test(name)),
    event_queries_processed: ({ pending = false }) => `${!pending}` === value,
    installed_collections__contains: ({ collections = {} }) => spaced(collections).includes(value),
  }[key];
  if (kind === 'jobs' && ofCounting) return stored && (({ id }) => ofCounting(stored[id] ?? {}));
  const [field, operator = 'exact'] = key.split('__');
  if (!(field in MODELS[kind])) return undefined;
  const wanted = field === 'finished' ? value : Number(value);
  const listed = new Set(value.split(',').map(Number));
  return {
    exact: (row) => row[field] === wanted,
    gte: (row) => row[field] !== null && row[field] >= wanted,
    lt: (row) => row[field] !== null && row[field] < wanted,
    in: (row) => listed.has(row[field]),
  }[operator];
}

/**
 * Serves `data`, which has a list for each endpoint, and may change meanwhile. `events` is by job, `surveys` by template,
 * and `edits` by execution environment. `refused` is a pattern for the filters to refuse.
 * `intercept` sees each request first, and gives true if it has answered.
 */
export async function serveController(data, { root = '/api/v2/', prefix = '', tls, intercept, onReply } = {}) {
  const requests = { count: 0, methods: new Set() };
  const whole = (kind, record) => ({
    ...MODELS[kind],
    summary_fields: {},
    ...BLANKS[kind],
    url: `${root}${kind}/${record.id}/`,
    related: {},
    ...record,
  });

  function page(path, query, length, at, kind) {
    const size = Math.min(Number(query.get('page_size') ?? 25), 200);
    const number = Number(query.get('page') ?? 1);
    if (number > 1 && (number - 1) * size >= length) return [404, { detail: 'Invalid page.' }];
    const link = (to) => `${root}${path}?${new URLSearchParams({ ...Object.fromEntries(query), page: to })}`;
    const first = (number - 1) * size;
    const results = Array.from({ length: Math.min(size, length - first) }, (_, index) =>
      whole(kind, at(first + index)),
    );
    return [
      200,
      {
        count: length,
        next: first + size < length ? link(number + 1) : null,
        previous: number > 1 ? link(number - 1) : null,
        results,
      },
    ];
  }

  function list(kind, query) {
    let rows = kind === 'me' ? [{ id: 2, username: LOGIN.user, ...data.me }] : (data[kind] ?? []);
    for (const [key, value] of query) {
      if (['page', 'page_size', 'order_by'].includes(key)) continue;
      const holds = filterOf(kind, key, value, data);
      if (!holds) return [400, { detail: `No field named '${key}'` }];
      rows = rows.filter(holds);
    }
    // Without an order, AWX gives templates by name and jobs by id.
    rows = query.get('order_by') === 'id' ? rows.toSorted((a, b) => a.id - b.id) : rows.toReversed();
    return page(`${kind}/`, query, rows.length, (index) => rows[index], kind);
  }

  function events(job, query) {
    const all = data.events?.[job] ?? [];
    const skipped = Math.max(0, Number(query.get('counter__gte') ?? 1) - 1);
    const at = (index) => ({ id: index + skipped + 1, counter: index + skipped + 1, job, ...all.at(index + skipped) });
    const [path, length] = [`jobs/${job}/job_events/`, Math.max(0, all.length - skipped)];
    const filters = [...query].filter(([key]) => !['page', 'page_size', 'order_by', 'counter__gte'].includes(key));
    if (filters.length === 0) return page(path, query, length, at, 'job_events');
    const tests = filters.map(([key, value]) => filterOf('job_events', key, value, data));
    if (tests.includes(undefined)) return [400, { detail: 'No such field.' }];
    const kept = Array.from({ length }, (_, index) => at(index)).filter((event) =>
      tests.every((holds) => holds(event)),
    );
    return page(path, query, kept.length, (index) => kept[index], 'job_events');
  }

  function answer({ pathname, searchParams: query }, { authorization }) {
    const path = pathname.slice(prefix.length);
    if (!pathname.startsWith(prefix)) return [404];
    if (path === '/api/')
      return [
        200,
        root === '/api/v2/'
          ? recorded('GET /api/')
          : { apis: { gateway: '/api/gateway/', controller: '/api/controller/' } },
      ];
    if (!path.startsWith(root)) return [404];
    if (path === root) return [200, Object.fromEntries(Object.keys(MODELS).map((kind) => [kind, `${root}${kind}/`]))];
    if (![`Bearer ${LOGIN.token}`, `Basic ${btoa(`${LOGIN.user}:${LOGIN.password}`)}`].includes(authorization))
      return [401, { detail: 'Authentication credentials were not provided.' }];
    const rest = path.slice(root.length);
    if (data.forbidden?.includes(rest)) return [403, FORBIDDEN];
    if (rest === 'ping/') return [200, { ...recorded('/ping/'), ...data.ping }];
    if (rest === 'feature_flags_state/') return data.flags ? [200, data.flags] : [404];
    if (rest === 'settings/all/') return data.settings ? [200, data.settings] : [403, FORBIDDEN];
    const [, kind, id, part] = /^(\w+)\/(?:(\d+)\/(?:(\w+)\/)?)?$/.exec(rest) ?? [];
    if (!(kind in MODELS) || kind === 'job_events') return [404];
    if (id === undefined) return list(kind, query);
    const record = data[kind]?.find((each) => each.id === Number(id));
    if (!record) return [404, { detail: 'Nothing matches the given query.' }];
    if (part === 'survey_spec') return [200, data.surveys?.[id] ?? {}];
    if (part === 'activity_stream')
      return [200, { count: data.edits?.[id]?.length ?? 0, results: data.edits?.[id] ?? [] }];
    if (part === 'job_events') return events(record.id, query);
    const detail = whole(kind, record);
    if (kind === 'jobs') return [200, { ...JOB_DETAIL, ...detail }];
    return [
      200,
      {
        ...detail,
        summary_fields: {
          ...detail.summary_fields,
          resolved_environment: data.resolved?.[id] ?? data.resolved?.default,
        },
      },
    ];
  }

  const handle = (request, response) => {
    requests.count++;
    requests.methods.add(request.method);
    const url = new URL(request.url, 'http://localhost');
    const reply = () => answer(url, request.headers);
    if (intercept?.({ url, request, response, reply, number: requests.count })) return;
    const [status, body] = reply();
    onReply?.(url.pathname.slice(prefix.length).replace(root, '/api/v2/'), status, body);
    response.writeHead(status, { 'content-type': body ? 'application/json' : 'text/html' });
    response.end(body ? JSON.stringify(body) : '<h1>Not Found</h1>');
  };
  const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const host = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}${prefix}`;
  return {
    host,
    requests,
    env: { CONTROLLER_HOST: host, CONTROLLER_OAUTH_TOKEN: LOGIN.token, NO_PROXY: '*', no_proxy: '*' },
    close: () => (server.closeAllConnections(), server.close()),
  };
}

/** An `intercept` that spoils one request in `period`, in each way in turn. `made` counts them. */
export function faults(period) {
  const half = (reply) => Buffer.from(JSON.stringify(reply()[1] ?? 'gone')).subarray(0, -3);
  const json = { 'content-type': 'application/json' };
  const ways = [
    ({ response }) => response.writeHead(429, { 'retry-after': '0' }).end(),
    ({ response }) => response.writeHead(503).end('<h1>Service Unavailable</h1>'),
    ({ request }) => request.socket.destroy(),
    ({ response, reply }) => response.writeHead(200, json).write(half(reply), () => response.destroy()),
    // With no length, the end of the connection looks like the end of the reply.
    ({ request, reply }) =>
      request.socket.end(
        Buffer.concat([
          Buffer.from('HTTP/1.1 200 OK\r\ncontent-type: application/json\r\nconnection: close\r\n\r\n'),
          half(reply),
        ]),
      ),
  ];
  const intercept = (call) => call.number % period === 0 && (ways[intercept.made++ % ways.length](call), true);
  return Object.assign(intercept, { made: 0 });
}
