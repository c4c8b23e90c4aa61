// Serves one platform's API inside its network namespace: node serve.js SERVER.js FOLDER
// SERVER.js exports `hosts`, `ports` if it needs more than 443, `answer(request)` and `held()`.
import { once } from 'node:events';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

const [path, folder] = process.argv.slice(2);
const { ports = [443], answer, held } = await import(path);
const tls = { key: readFileSync(join(folder, 'key.pem')), cert: readFileSync(join(folder, 'cert.pem')) };
const census = () => writeFileSync(join(folder, 'held.json'), JSON.stringify(held()));

function reply(request) {
  try {
    return answer(request) ?? { status: 501, body: 'The test server has no such route.' };
  } catch (error) {
    return { status: 501, body: error.stack };
  }
}

async function serve(incoming, response) {
  const url = new URL(incoming.url, `https://${incoming.headers.host}`);
  const [{ method, headers }, sent] = [incoming, await text(incoming)];
  const isJson = sent !== '' && /json/.test(headers['content-type'] ?? '');
  const request = {
    method,
    url,
    headers,
    body: isJson ? JSON.parse(sent) : Object.fromEntries(new URLSearchParams(sent)),
  };
  const { status = 200, body, headers: more } = reply(request);
  appendFileSync(join(folder, 'requests.log'), `${status} ${method} ${url} ${status === 501 ? body : ''}\n`);
  census();
  response.writeHead(status, { 'content-type': 'application/json', ...more }).end(JSON.stringify(body));
}

await Promise.all(ports.map((port) => once(createServer(tls, serve).listen(port), 'listening')));
census();
console.log('ready');
