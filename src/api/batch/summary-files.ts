import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../base/atomic-write.js';
import { PlaygraphError } from '../../base/errors.js';
import { storedKindOf, textAt } from '../../base/output-guard.js';
import { readStored } from '../../base/read-stored-json.js';
import { readSourceMetadata, type Fleet } from '../../coverage/fleet.js';
import type { Coverage } from '../../coverage/types.js';
import type { ReadResult } from '../../report/html/packed-sources.js';
import { renderJson } from '../../report/json.js';
import { renderTablesMarkdown, type TabledReport } from '../../report/tabled-report.js';

/** The Markdown has no mark of its origin, but only a run's has such a headline with such a line of scope below it. */
const HEADLINE =
  /^# ((At least )?[\d.]+% covered|Coverage is unknown:|Covered:|No tasks|No job template|Nothing here needs|Counting is switched off|(At least )?[\d,]+ nodes? )/;
const SCOPE = /^(Shard \d+\/\d+: )?[\d,]+ (tasks? in [\d,]+ sources?\b|templates? in )/m;

/** For each file, whether a text is one that a run wrote. */
const IS_OURS: Readonly<Record<string, (text: string) => boolean>> = {
  'report.html': (text) => /^<title>playgraph: (fleet|controller)<\/title>/m.test(text),
  'report.md': (text) => HEADLINE.test(text) && SCOPE.test(text),
  'summary.json': (text) => storedKindOf(text) === 'batch',
};

const NODES_FILE = 'nodes.csv';

/** Reads what the scan of a source left in the output. */
export function resultReaderOf(output: string): ReadResult {
  return ({ folder }) => {
    const metadata = readSourceMetadata(join(output, folder, 'metadata.json'));
    return {
      coverage: readStored<Coverage>(join(output, folder, 'coverage.json'), 'coverage', ''),
      wanted: metadata.status === 'ok' ? metadata.wanted : [],
    };
  };
}

/** Refuses an output in which the summary would replace a file of the user's. */
export function requireRoomForSummary(output: string): void {
  for (const [name, isOurs] of Object.entries(IS_OURS)) requireRoom(join(output, name), isOurs);
}

export function requireRoomForNodes(output: string): void {
  requireRoom(join(output, NODES_FILE), (text) => /^\uFEFF?name.device_type.now.after_cover\b/.test(text));
}

function requireRoom(path: string, isOurs: (text: string) => boolean): void {
  const text = lstatSync(path, { throwIfNoEntry: false }) ? textAt(path) : '';
  if (text !== '' && !isOurs(text))
    throw new PlaygraphError(
      `${path} already exists, and playgraph did not write it. Move it, or choose another output.`,
    );
}

/** @param nodes The CSV of a count's nodes. */
export async function writeSummary(
  output: string,
  summary: Fleet,
  report: TabledReport,
  page: string,
  nodes?: string,
): Promise<void> {
  // A run may take hours, in which such a file can have come.
  requireRoomForSummary(output);
  if (nodes !== undefined) {
    requireRoomForNodes(output);
    await writeWhole(join(output, NODES_FILE), nodes);
  }
  await writeWhole(join(output, 'report.html'), page);
  await writeWhole(join(output, 'report.md'), renderTablesMarkdown(report));
  await writeWhole(join(output, 'summary.json'), renderJson(summary));
}
