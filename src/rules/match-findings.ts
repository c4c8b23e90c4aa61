// Pairs the findings of a run with those of its baseline. A pair has the same rule, the same fault and a like place.
import { groupBy } from '../base/maps.js';
import type { TrackedFinding } from './check-report.js';

type Part = 'file' | 'line' | 'message' | 'name' | 'content';

/** What the places of two findings in tasks may share, the surest first. An equal message only breaks a tie. */
const IN_TASK: readonly (readonly Part[])[] = [
  ['file', 'name', 'content', 'message'],
  ['file', 'content', 'line'],
  ['file', 'content', 'message'],
  ['file', 'content'],
  ['file', 'name'],
  ['name', 'content'],
];
/** The same where one of the two has no fingerprint. */
const IN_FILE: readonly (readonly Part[])[] = [
  ['file', 'message', 'line'],
  ['file', 'message'],
  ['file', 'line'],
  ['file'],
];

/** A way to tell that two findings have the same fault: their keys are equal, and they pass the test. */
interface FaultTest {
  key(finding: TrackedFinding): unknown;
  passes(now: TrackedFinding, then: TrackedFinding): boolean;
}

const FAULT_TESTS: readonly FaultTest[] = [
  { key: ({ about }) => about, passes: () => true },
  // A custom rule need not give `about`, and a stored finding may lack it, so then only the message is left.
  { key: firstSentenceOf, passes: (now, then) => !now.about || !then.about },
  // Such a stored message may be in other words than today's, but it quotes the same names.
  { key: () => '', passes: (now, then) => !then.about && Boolean(now.about?.every((name) => quotes(then, name))) },
];

/** `known` are the findings that the baseline has, and `left` are those of the baseline that found no partner. */
export function matchFindings(
  findings: readonly TrackedFinding[],
  baseline: readonly TrackedFinding[],
  wasChecked: (finding: TrackedFinding) => boolean,
): { known: Set<TrackedFinding>; left: Set<TrackedFinding> } {
  const known = new Set<TrackedFinding>();
  const left = new Set(baseline);
  const pair = (fault: FaultTest, parts: readonly Part[], mayPair: FaultTest['passes']): void => {
    if (left.size === 0) return;
    const candidates = groupBy(left, (finding) => keyOf(finding, fault, parts));
    for (const now of findings) {
      const key = known.has(now) ? undefined : keyOf(now, fault, parts);
      const alike = (key !== undefined && candidates.get(key)) || [];
      const index = alike.findIndex((then) => fault.passes(now, then) && mayPair(now, then) && !isWorse(now, then));
      for (const then of index < 0 ? [] : alike.splice(index, 1)) if (left.delete(then)) known.add(now);
    }
  };
  for (const fault of FAULT_TESTS) {
    for (const parts of IN_TASK) pair(fault, parts, (now, then) => now.file === then.file || wasChecked(then));
    for (const parts of IN_FILE) pair(fault, parts, (now, then) => !now.fingerprint || !then.fingerprint);
  }
  return { known, left };
}

/** Whoever accepted a note or a suspicion did not accept the warning or the proven loss that it has become. */
function isWorse(now: TrackedFinding, then: TrackedFinding): boolean {
  if (then.severity === 'info') return now.severity !== 'info';
  return then.details?.proven === false && then.severity === 'warning' && now.severity === 'error';
}

function keyOf(finding: TrackedFinding, test: FaultTest, parts: readonly Part[]): string | undefined {
  const { rule, subject, fingerprint } = finding;
  const place = parts.map((part) => (part === 'name' || part === 'content' ? fingerprint?.[part] : finding[part]));
  const fault = test.key(finding);
  if (fault === undefined || place.includes(undefined)) return undefined;
  // A query's key tells its findings apart. The id of a task or a play holds its line, which may move.
  return JSON.stringify([rule, subject.includes(':') ? '' : subject, fault, ...place]);
}

/** The first sentence says what is wrong. Hints follow it, and the lines and versions in it change. */
function firstSentenceOf({ message }: TrackedFinding): string {
  return message.replace(/(?<=\.) [A-Z].*/s, '').replace(/(?<=\S):\d+\b|\blines? \d+|(?<= )\d+\.\d+\.\d+\b/g, '');
}

function quotes(finding: TrackedFinding, name: string): boolean {
  const wordsOf = (text: string): string => ` ${text.match(/\w+/g)?.join(' ') ?? ''} `;
  return wordsOf(firstSentenceOf(finding)).includes(wordsOf(name));
}
