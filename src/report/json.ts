const ROWS = 200;

/** An object as indented JSON, in pieces. As one string, a large graph would pass the longest that Node can hold. */
export function* renderJson(value: object): Generator<string> {
  const member = (key: string, item: unknown): string =>
    JSON.stringify({ [key]: item }, null, 2).slice('{'.length, -'\n}'.length);
  let text = '{';
  let comma = '';
  for (const [key, item] of Object.entries(value) as [string, unknown][]) {
    if (item === undefined) continue;
    if (Array.isArray(item) && item.length > ROWS) {
      const opening = member(key, []).slice(0, -']'.length);
      for (let start = 0; start < item.length; start += ROWS) {
        const rows = member(key, item.slice(start, start + ROWS)).slice(opening.length, -'\n  ]'.length);
        yield start === 0 ? text + comma + opening + rows : `,${rows}`;
      }
      text = '\n  ]';
    } else {
      text += comma + member(key, item);
    }
    comma = ',';
  }
  yield `${text}${comma && '\n'}}\n`;
}
