// The page of a batch.
import type { Fleet, FleetSource } from '../../coverage/fleet.js';
import type { Coverage } from '../../coverage/types.js';
import { acceptedSectionOf } from '../accepted.js';
import { coverAdviceOf } from '../coverage-view.js';
import { fleetLines, objectsSectionOf, rankedSourcesOf } from '../fleet.js';
import { count, figure, firstFew } from '../terminal.js';
import type { Advice, Link, List } from './data.js';
import { counted, NO_QUERY_LACKS, SHARE_MEANING, statusLinksOf, whyNoQueryOf } from './links.js';
import {
  isWhole,
  packSources,
  wantingOf,
  type Described,
  type PackedSources,
  type ReadResult,
} from './packed-sources.js';
import { renderPage } from './page.js';
import { pasteable, sectionOf } from './sections.js';

const MOST_ASSUMED = 6;

/** The `cover` command for one source, with what the user has to add to it. */
export interface BatchCover {
  readonly command: string;
  /** Whether it names the source's folder, and so can be run where the batch was. */
  readonly isHere: boolean;
  readonly needsImage: boolean;
  readonly hasExtraVars?: boolean;
}

type CoverOf = (source: FleetSource, coverage: Coverage) => BatchCover;

export function renderBatchHtml(fleet: Fleet, read: ReadResult, coverOf: CoverOf): string {
  const failed = fleet.sources.filter(({ status }) => status === 'failed');
  let best: { gain: number; advice: Advice } | undefined;
  const describe = (source: FleetSource, coverage: Coverage | undefined): Described => {
    const fix = coverage && fixOf(coverage, coverOf(source, coverage));
    const gain = coverage?.afterCover ? coverage.afterCover.summary.covered - coverage.summary.covered : -1;
    if (fix && (!best || gain > best.gain))
      best = { gain, advice: { ...fix, text: `Start with ${source.name}. ${fix.text}` } };
    const { name, status, errors } = source;
    return { name, verdict: status, cells: [errors ?? ''], fixes: fix ? [fix] : [], notes: notesOf(source) };
  };
  const sources = [...failed, ...rankedSourcesOf(fleet)];
  const packed = packSources(fleet, { noun: 'source', header: ['Errors'], sources, describe }, read);
  const [headline, scope] = fleetLines(fleet);
  const { leftOut } = packed.sources;
  return renderPage({
    title: 'fleet',
    subject: `Resource reporting for ${count(fleet.totals.sources, 'source')}`,
    headline,
    picture: '',
    data: {
      ...packed,
      figures: figuresOf(fleet, packed),
      meaning: [SHARE_MEANING, { text: scope }, ...(leftOut ? [{ text: leftOut }] : [])],
      next: best ? pasteable(best.advice) : NO_QUERY_LACKS,
      sections: [
        sectionOf({
          title: 'Failed sources',
          header: ['Source', 'Cause'],
          rows: failed.map(({ name, cause }) => [name, cause ?? '']),
        }),
        queriesOf(fleet, packed),
        sectionOf(acceptedSectionOf(fleet.sources, 'Source')),
        { ...sectionOf(objectsSectionOf(fleet)), tab: 'Objects' },
      ],
    },
  });
}

function fixOf(coverage: Coverage, { command, isHere, needsImage, hasExtraVars }: BatchCover): Advice | undefined {
  const advice = coverAdviceOf({ coverage, coverCommand: command, hasExtraVars, exactly: { needsImage } }, isHere);
  if (advice) return { text: advice.lead, commands: [advice.command] };
  if (coverage.summary.uncovered === 0) return undefined;
  const why = whyNoQueryOf('it', [command]);
  const image = needsImage ? "Replace IMAGE in the command with your execution environment's image. " : '';
  return { ...why, text: `${isHere ? '' : "Go to the project's folder. "}${image}${why.text}` };
}

function notesOf({ errors, assumed = {}, folder }: FleetSource): string[] {
  const versions = Object.entries(assumed).map(([name, version]) => `${name} ${version}`);
  return [
    ...(errors ? [`It has ${count(errors, 'error')}, so tasks may be missing. See ${folder}/coverage.json.`] : []),
    ...(versions.length > 0 ? [`The built-in index stands in for ${firstFew(versions, MOST_ASSUMED)}.`] : []),
  ];
}

function figuresOf({ totals }: Fleet, { sources }: PackedSources): Link[] {
  const failed = {
    ...counted(totals.failed, { view: 'sources', verdict: 'failed' }),
    text: `${figure(totals.failed)} failed`,
  };
  return [
    counted(totals.sources, { view: 'sources' }, 'source'),
    ...(totals.failed > 0 ? [failed] : []),
    ...statusLinksOf(totals).filter(({ status }) => isWhole(sources) && (status !== 'exempt' || sources.hasExempt)),
  ];
}

function queriesOf({ modules }: Fleet, packed: PackedSources): List {
  const wanting = wantingOf(packed);
  return {
    id: 'queries',
    title: 'The queries that would cover the most tasks',
    note: 'What one new query for each module would cover.',
    header: ['Module', 'Sources', 'Tasks'],
    rows: modules.map(({ fqcn, tasks }) => [{ text: fqcn, to: { view: 'tasks', module: fqcn } }, wanting(fqcn), tasks]),
  };
}
