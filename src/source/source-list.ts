import { createHash, type Hash } from 'node:crypto';
import { appendFileSync, createReadStream, existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { didYouMean } from '../base/did-you-mean.js';
import { causeOf, PlaygraphError } from '../base/errors.js';
import { isObject, type JsonObject } from '../base/json.js';
import { groupBy, remember } from '../base/maps.js';
import { redact } from '../base/redact.js';
import { decodeStream } from '../base/text.js';
import { csvSources, isCsv } from './csv-list.js';
import { agreedSelection, looksLikeUrl, parseGitUrl } from './git-url.js';
import { repoNameOf } from './repository-name.js';

type Listed = Omit<ListedSource, 'folder'>;
type Repository = Omit<Listed, 'identity'> & { readonly staged: string; readonly hash: Hash };

const SOURCE_KEYS = ['source', 'name', 'ref', 'license'];

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** The sources of a list, each once. The files of a repository that is given file by file go to `staging`, not into memory. */
export async function readList(path: string, staging: string): Promise<ListedSource[]> {
  const listed: (Listed | Repository)[] = [];
  const repositories = new Map<string, Repository>();
  const addFile = (fields: JsonObject, name: string): void => {
    const [file, text] = [fields.path, fields.text ?? fields.content];
    if (typeof file !== 'string' || typeof text !== 'string')
      throw new PlaygraphError(`A file of ${name} needs path, and text or content.`);
    const { staged, hash } = remember(repositories, name, () => {
      const license = typeof fields.license === 'string' ? fields.license : undefined;
      const made = {
        name,
        location: name,
        license,
        staged: join(staging, `${repositories.size}.jsonl`),
        hash: createHash('sha256'),
      };
      listed.push(made);
      return made;
    });
    const line = `${JSON.stringify([file, text])}\n`;
    appendFileSync(staged, line);
    hash.update(line);
  };

  for await (const { line: number, read } of entriesIn(path)) {
    try {
      const fields = read();
      if (typeof fields.repo_name === 'string') addFile(fields, fields.repo_name);
      else listed.push(sourceEntry(fields, dirname(path)));
    } catch (error) {
      if (!(error instanceof PlaygraphError)) throw error;
      const location = `${basename(path)}:${number}`;
      listed.push({
        name: `line-${number}`,
        location,
        identity: digestOf(location),
        error: `${location}: ${error.message}`,
      });
    }
  }
  if (listed.length === 0) throw new PlaygraphError(`${path} lists no source. Give one on each line.`);
  return withFolders(
    listed.map((each) => {
      if (!('hash' in each)) return each;
      const { hash, ...rest } = each;
      return { ...rest, identity: digestOf([rest.name, rest.license, hash.digest('hex')]) };
    }),
  );
}

/** Each line that names something. `read` throws for one that can't be understood. */
async function* entriesIn(path: string): AsyncGenerator<{ line: number; read: () => JsonObject }> {
  const lines: string[] = [];
  let [number, isJson] = [0, false];
  for await (const raw of linesOf(path)) {
    const line = raw.trim();
    number++;
    // A list of files may be too large to hold, and is never CSV.
    isJson ||= line.startsWith('{') && lines.every((each) => /^\s*(#|$)/.test(each));
    if (!isJson) lines.push(raw);
    else yield* plainEntry(line, number);
  }
  if (isJson) return;
  const text = lines.join('\n');
  if (isCsv(path, text)) yield* csvSources(text, path).map(({ line, fields }) => ({ line, read: () => fields }));
  else yield* lines.flatMap((line, index) => plainEntry(line.trim(), index + 1));
}

function plainEntry(text: string, line: number): { line: number; read: () => JsonObject }[] {
  if (text === '' || text.startsWith('#')) return [];
  return [{ line, read: () => (text.startsWith('{') ? parse(text) : { source: text.replace(/\s+#.*/, '') }) }];
}

async function* linesOf(path: string): AsyncGenerator<string> {
  try {
    const input = Readable.from(decodeStream(path === '-' ? process.stdin : createReadStream(path)));
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      if (line.includes('\0')) throw new Error('it is not text, so save it as CSV');
      yield line;
    }
  } catch (error) {
    throw new PlaygraphError(`Can't read ${path}: ${causeOf(error)}. Give a file with one source on each line.`);
  }
}

function parse(line: string): JsonObject {
  try {
    const value: unknown = JSON.parse(line);
    if (isObject(value)) return value;
  } catch {
    // The parser's own message quotes the line, which may hold a password.
  }
  throw new PlaygraphError('This line is not valid JSON.');
}

function sourceEntry(fields: JsonObject, listFolder: string): Listed {
  for (const key of Object.keys(fields).filter((each) => !SOURCE_KEYS.includes(each))) {
    const suggestion = didYouMean(key, SOURCE_KEYS);
    if (suggestion) throw new PlaygraphError(`${key} is not a key of a source.${suggestion}`);
  }
  const [written, name, ownRef, license] = SOURCE_KEYS.map((key) => {
    const value = fields[key] ?? undefined;
    if (value === undefined || typeof value === 'string') return value || undefined;
    throw new PlaygraphError(`${key} must be text in quotes.`);
  });
  if (written === undefined) throw new PlaygraphError('A line needs source, or repo_name with path and text.');
  const url = looksLikeUrl(written) ? parseGitUrl(written) : undefined;
  const { ref, subdir } = url ? agreedSelection(url, { ref: ownRef }, 'ref') : { ref: ownRef, subdir: undefined };
  const location = url?.shown ?? written;
  const beside = join(listFolder, written);
  const source = url || existsSync(written) || !existsSync(beside) ? written : beside;
  const identity = digestOf([location, name, ref, license, ...(subdir ? [subdir] : [])]);
  const ownName = repoNameOf(url ? location : source) + (subdir ? `/${subdir}` : '');
  return { name: redact(name ?? ownName), location, identity, source, ref, license };
}

/** The ref to ask for. A source's own goes before that of the whole list, but one in its URL must agree with that. */
export function refOf({ source = '', ref }: ListedSource, ofList: string | undefined): string | undefined {
  return looksLikeUrl(source) && parseGitUrl(source).ref !== undefined ? ofList : (ref ?? ofList);
}

/** Sources that would share a folder each get a suffix, which does not depend on their order. */
export function withFolders<T extends Listed>(listed: readonly T[]): (T & ListedSource)[] {
  const distinct = [...new Map(listed.map((each) => [each.identity, each])).values()];
  const folderOf = ({ name }: Listed): string => name.replace(/[^\p{L}\p{N}_.-]|^\./gu, '_').slice(0, 60) || '_';
  const groups = groupBy(distinct, (each) => folderOf(each).toLowerCase());
  return distinct.map((each) => {
    const rivals = groups.get(folderOf(each).toLowerCase())?.filter((other) => other !== each) ?? [];
    const suffix = rivals.length > 0 ? `-${digestOf([each.name, each.staged ? null : each.identity]).slice(0, 8)}` : '';
    const isAmbiguous = rivals.some(({ name }) => name === each.name);
    return { ...each, name: each.name + (isAmbiguous ? suffix : ''), folder: folderOf(each) + suffix };
  });
}

/** One source of the list. */
export interface ListedSource {
  readonly name: string;
  /** Its folder under `results`. */
  readonly folder: string;
  /** What is shown for it, without credentials. */
  readonly location: string;
  /** A digest of what the list says of it. */
  readonly identity: string;
  readonly source?: string;
  readonly ref?: string;
  readonly license?: string;
  /** For a repository that the list gives file by file: where its lines were put. */
  readonly staged?: string;
  /** Why its line can't be used. */
  readonly error?: string;
}
