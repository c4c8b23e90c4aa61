import { PlaygraphError } from '../../base/errors.js';
import { PASSING_STATUSES } from '../../base/http/failure.js';
import { isObject, type JsonObject } from '../../base/json.js';
import type { Warn } from '../../base/progress.js';
import { connectionOf, type Connection } from './connection.js';
import { textIn } from './fields.js';
import { ControllerRefusal, openTransport, type HttpReply, type Transport } from './transport.js';

/** Requests in a row that may fail for good before the controller counts as gone. */
const MOST_FAILURES = 8;

/** Runs work with the API of the controller that `host` or the environment names. */
export async function withController<T>(
  host: string | undefined,
  warn: Warn,
  work: (client: ControllerClient) => Promise<T>,
): Promise<T> {
  const connection = connectionOf(host, process.env, warn);
  await using transport = openTransport(connection);
  return await work(new ControllerClient(connection, transport, await findRoot(connection, transport)));
}

/** AWX and AAP 2.4 name their root. The gateway of later releases serves the controller's under another. */
async function findRoot({ base, root }: Connection, transport: Transport): Promise<URL> {
  if (root !== undefined) return new URL(root, base);
  const [direct, behindGateway] = [new URL('api/v2/', base), new URL('api/controller/v2/', base)];
  const { body } = await transport.get(new URL('api/', base));
  if (isObject(body) && typeof body.current_version === 'string')
    return body.current_version.endsWith('/controller/v2/') ? behindGateway : direct;
  return (await transport.get(behindGateway)).status === 404 ? direct : behindGateway;
}

/** A controller's REST API, to read. Paths are from its root. */
export class ControllerClient {
  #failures = 0;

  constructor(
    private readonly connection: Connection,
    private readonly transport: Transport,
    readonly root: URL,
  ) {}

  get host(): string {
    return this.connection.base.href.replace(/\/$/, '');
  }

  async get(path: string): Promise<JsonObject> {
    return this.objectIn(path, await this.send(path));
  }

  /** Undefined for what this controller lacks, or keeps from this login. */
  async getIfShown(path: string): Promise<JsonObject | undefined> {
    const reply = await this.send(path);
    return isWithheld(reply) ? undefined : this.objectIn(path, reply);
  }

  async send(path: string): Promise<HttpReply> {
    let reply: HttpReply;
    try {
      reply = await this.transport.get(new URL(path, this.root));
      if (PASSING_STATUSES.includes(reply.status)) throw new PlaygraphError(this.explain(path, reply));
    } catch (error) {
      if (error instanceof PlaygraphError && ++this.#failures >= MOST_FAILURES)
        throw new ControllerRefusal(error.message);
      throw error;
    }
    this.#failures = 0;
    if (reply.status === 401) throw new ControllerRefusal(this.explain(path, reply));
    return reply;
  }

  objectIn(path: string, reply: HttpReply): JsonObject {
    if (reply.status === 200 && isObject(reply.body)) return reply.body;
    throw new PlaygraphError(this.explain(path, reply));
  }

  explain(path: string, { status, body }: HttpReply): string {
    const { base, loginFrom, secrets } = this.connection;
    const what = new URL(path, this.root).pathname;
    if (status === 401) return `${base.host} refused the login (401). Check ${loginFrom}.`;
    if (status === 403)
      return `The login has no permission to read ${what} (403). Give it a role with that permission, such as system auditor.`;
    if (PASSING_STATUSES.includes(status)) return `${base.host} kept answering ${status} for ${what}. Try again later.`;
    if (!isObject(body))
      return `${base.host} did not answer like a controller when asked for ${what} (${status}). Check --host.`;
    if (status === 404) return `${base.host} has no ${what} (404). It may have been deleted.`;
    const detail = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), textIn(body, 'detail'));
    return `${base.host} answered ${status} for ${what}. ${detail.slice(0, 200)}`.trim();
  }
}

export function isWithheld({ status }: HttpReply): boolean {
  return status === 403 || status === 404;
}
