import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { Header } from 'tar';
import { folderOf, must } from './index.js';

export const git = (cwd, ...args) =>
  must(
    'git',
    [
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
      '-c',
      'tag.gpgsign=false',
      '-c',
      'protocol.file.allow=always',
      ...args,
    ],
    { cwd },
  ).trim();

/** Commits all that a folder holds, and gives the hash. */
export function commitAll(folder) {
  git(folder, 'init', '--quiet', '--initial-branch=main');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--message=Test');
  return git(folder, 'rev-parse', 'HEAD');
}

/** git's own HTTP server behind a login, on loopback. A request for /slow is never answered. */
export async function serveGit(folder, login) {
  const server = createServer((request, response) => {
    const url = new URL(request.url, 'http://localhost');
    if (url.pathname.startsWith('/slow')) return server.emit('slow');
    if (request.headers.authorization !== `Basic ${btoa(login)}`)
      return response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
    const env = {
      ...process.env,
      GIT_PROJECT_ROOT: folder,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_INFO: url.pathname.replace(/^\/repo/, '/.git'),
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'] ?? '',
    };
    const backend = spawn('git', ['http-backend'], { env });
    request.pipe(backend.stdin);
    backend.stdout.toArray().then((chunks) => {
      const reply = Buffer.concat(chunks);
      const end = reply.indexOf('\r\n\r\n');
      const headers = Object.fromEntries(
        reply
          .toString('latin1', 0, end)
          .split('\r\n')
          .map((line) => line.split(': ')),
      );
      response.writeHead(parseInt(headers.Status ?? '200'), headers).end(reply.subarray(end + 4));
    });
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return Object.assign(server, { host: `127.0.0.1:${server.address().port}` });
}

/** A tar with exactly these entries, however odd: text for a file, or the fields of a header. */
export function tarOf(entries) {
  const blocks = entries.flatMap(([path, content]) => {
    const isFile = typeof content === 'string' || Buffer.isBuffer(content);
    const body = Buffer.from(isFile ? content : '');
    const header = Buffer.alloc(512);
    new Header({
      path,
      mode: 0o644,
      type: 'File',
      size: body.length,
      mtime: new Date(0),
      ...(isFile ? {} : content),
    }).encode(header);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** A zip with exactly these entries: text for a file, `{ link }`, or `{ size }` to declare a size. */
export function zipOf(entries) {
  const numbers = (sizes, ...values) =>
    Buffer.concat(values.map((value, i) => Buffer.from(new Uint32Array([value]).buffer, 0, Number(sizes[i]))));
  const [locals, directory] = [[], []];
  for (const [path, content] of entries) {
    const [name, body] = [Buffer.from(path), Buffer.from(typeof content === 'string' ? content : (content.link ?? ''))];
    const packed = deflateRawSync(body);
    const shared = numbers(
      '2224444222',
      20,
      0,
      8,
      0,
      crc32(body),
      packed.length,
      content.size ?? body.length,
      name.length,
      0,
    );
    const mode = typeof content.link === 'string' ? 0o120777 : 0o100644;
    directory.push(
      numbers('42', 0x02014b50, 0x0314),
      shared,
      numbers('22244', 0, 0, 0, mode << 16, Buffer.concat(locals).length),
      name,
    );
    locals.push(numbers('4', 0x04034b50), shared, name, packed);
  }
  const [start, list] = [Buffer.concat(locals), Buffer.concat(directory)];
  return Buffer.concat([
    start,
    list,
    numbers('42222442', 0x06054b50, 0, 0, entries.length, entries.length, list.length, start.length, 0),
  ]);
}

export function fileOf(name, bytes) {
  const path = join(folderOf(), name);
  writeFileSync(path, bytes);
  return path;
}

export const cut = (path) => fileOf('cut', readFileSync(path).subarray(0, Math.floor(readFileSync(path).length / 2)));
