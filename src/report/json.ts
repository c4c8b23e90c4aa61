const ROWS = 200;

/**
 * An object as indented JSON, in pieces. As one string, a large graph would pass the longest that Node can hold. A
 * generator among its members stands for a list.
 */
export function* renderJson(value: object): Generator<string> {
  const member = (key: string, item: unknown): string =>
    JSON.stringify({ [key]: item }, null, 2).slice('{'.length, -'\n}'.length);
  let text = '{';
  let comma = '';
  for (const [key, item] of Object.entries(value) as [string, unknown][]) {
    if (item === undefined) continue;
    if (isList(item)) {
      const opening = member(key, []).slice(0, -']'.length);
      let isEmpty = true;
      for (const batch of batchesOf(item)) {
        const rows = member(key, batch).slice(opening.length, -'\n  ]'.length);
        yield isEmpty ? text + comma + opening + rows : `,${rows}`;
        isEmpty = false;
      }
      text = isEmpty ? `${text}${comma}${opening}]` : '\n  ]';
    } else {
      text += comma + member(key, item);
    }
    comma = ',';
  }
  yield `${text}${comma && '\n'}}\n`;
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || Object.prototype.toString.call(value) === '[object Generator]';
}

function* batchesOf(items: Iterable<unknown>): Generator<unknown[]> {
  let batch: unknown[] = [];
  for (const item of items) {
    if (batch.push(item) < ROWS) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
