// AWX reads a query file with pure-Python `yaml.safe_load`, which refuses some of what Ansible's loader takes.
import { problem, type Problem } from '../base/diagnostics.js';
import { lineAt } from '../base/lines.js';
import type { Limits } from '../base/limits.js';
import { jsYaml, readYamlEvents } from '../yaml/events.js';
import { SAFE_TAG } from '../yaml/plain-pyyaml.js';
import { plainScalar } from '../yaml/scalars.js';
import { tagOf } from '../yaml/tags.js';

const DATE = /^\d{4}-\d\d-\d\d($|[Tt ] *\d\d?:\d\d:\d\d)/;

/** Why AWX can't load a text that Ansible can. */
export function whyNotSafelyLoaded(original: string, limits: Limits): Problem | undefined {
  const { EVENT_ID, SCALAR_STYLE, getScalarValue } = jsYaml();
  const { events, text } = readYamlEvents(original, limits);
  const refusal = (offset: number, why: string, within = text): Problem =>
    problem('error', 'query-file-invalid', lineAt(within, Math.max(offset, 0)), why);
  const anchors = new Set<string>();
  /** The text between the quoted and block scalars, which alone may hold tabs. */
  const bare: [number, number][] = [];
  let [depth, members, from] = [0, 0, 0];
  for (const event of events) {
    if (event.type === EVENT_ID.POP) depth--;
    if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) continue;
    const isKey = depth === 1 && members++ % 2 === 0;
    if (event.type === EVENT_ID.ALIAS) continue;
    const [anchor, tag] = [text.slice(event.anchorStart, event.anchorEnd), tagOf(event, text) ?? ''];
    if (tag && !SAFE_TAG.test(tag)) return refusal(event.tagStart, `PyYAML's safe_load does not know the tag ${tag}.`);
    if (event.type !== EVENT_ID.SCALAR && /^!!(str|int|float|bool|null)$/.test(tag))
      return refusal(event.tagStart, `PyYAML takes ${tag} only for a scalar.`);
    if (anchor && anchors.has(anchor)) return refusal(event.anchorStart, `PyYAML refuses a second anchor &${anchor}.`);
    anchors.add(anchor);
    if (event.type !== EVENT_ID.SCALAR) depth++;
    else if (event.style !== SCALAR_STYLE.PLAIN) {
      bare.push([from, event.valueStart]);
      from = event.valueEnd;
    } else if (!tag) {
      const written = event.valueStart < 0 ? '' : getScalarValue(text, event);
      if (written === '=' && !isKey) return refusal(event.valueStart, 'PyYAML refuses a bare =.');
      if (isKey && (plainScalar(written) !== written || DATE.test(written)))
        return refusal(event.valueStart, `The key ${written} is no text, so AWX can't split it at its dots.`);
    }
  }
  const header = /: +[|>][-+\d]*#.*$/m.exec(original);
  if (header) return refusal(header.index, "PyYAML needs a space between a block's header and a comment.", original);
  for (const [start, end] of [...bare, [from, text.length] as const]) {
    const tab = text
      .slice(start, end)
      .replace(/(?<!\S)#.*/g, (comment) => ' '.repeat(comment.length))
      .indexOf('\t');
    if (tab >= 0) return refusal(start + tab, 'PyYAML refuses a tab outside quotes, a block or a comment.');
  }
  return undefined;
}
