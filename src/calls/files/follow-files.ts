import type { Project } from '../../project/open.js';
import type { Calls } from '../calls.js';
import { walkAll } from '../follow.js';
import { visitsFrom } from '../reach.js';
import type { Visit } from '../visit.js';
import { Walker } from '../walker.js';
import { FileReads } from './file-reads.js';

/**
 * Walks a project again, and notes the files that each visit reads. A file's name may rest on variables that no call
 * rests on, so this walk tells more callers apart than the first.
 */
export function followFiles(project: Project, known: Calls): Calls['visits'] {
  const walker = new Walker(project, { readerOf: (values, ask) => new FileReads(project.loader, values, ask) });
  walkAll(project, walker);
  // Where it met too many values and went on with none, the first walk knows better what is called.
  for (const visit of allVisits(walker.calls.visits))
    visit.calls = visit.calls.filter(
      ({ site, call }) => !call.possible || known.bySite.get(site)?.some(({ target }) => target === call.target),
    );
  return walker.calls.visits;
}

export function allVisits(starts: Calls['visits']): Set<Visit> {
  return visitsFrom(
    [...starts.values()].flatMap((each) => [...each]),
    ({ calls }) => calls,
  );
}
