import { singular, snakeCase } from '../device-types.js';
import {
  CATALOGUE,
  CATALOGUE_IF_LISTED,
  MACHINE,
  NO_NODE,
  OTHER_MEANING,
  PLAIN_TYPES,
  TYPE_RULES,
} from './vocabulary.js';

/** A kind of thing. */
export interface Thing {
  /** In the singular and in snake case. */
  readonly noun: string;
  /** Its type in the taxonomy, if one fits. */
  readonly type: string | undefined;
}

/** What a module is about, by its name and summary. */
export interface Subject extends Thing {
  /** The node that it is a part or a setting of. */
  readonly whole: Thing | undefined;
  readonly onlyReads: boolean;
  /** Set if it is plainly no node. */
  readonly aside: 'catalogue' | 'no-node' | undefined;
  /** The words that settle what a word with many meanings stands for. */
  readonly context: string;
}

const READS = /_(info|facts|list|details)$/;

/** `vm_info`, `VMs` and `vmList` all give `vm`. */
export const nounOf = (name: string): string => snakeCase(name).replace(READS, '').split('_').map(singular).join('_');

export const squashed = (noun: string): string => noun.replaceAll('_', '');

/** Whether a phrase ends in another, also where words are run together. */
export function endsIn(phrase: string, end: string): boolean {
  return (
    end !== '' && (`_${phrase}`.endsWith(`_${end}`) || (end.length > 3 && squashed(phrase).endsWith(squashed(end))))
  );
}

export function typeOf(noun: string, context: string): string | undefined {
  const ruled = TYPE_RULES.find((rule) => rule.head.test(noun) && (rule.context?.test(`${noun} ${context}`) ?? true));
  return ruled?.type ?? (OTHER_MEANING.test(context) ? undefined : PLAIN_TYPES.get(noun));
}

/** The words that most of a collection's modules start with. They name the product, not the thing. */
export function sharedPrefix(names: readonly string[]): string {
  let prefix = '';
  for (;;) {
    const words = names.flatMap(
      (name) => (name.startsWith(prefix) && /^[^_]+_/.exec(name.slice(prefix.length))?.[0]) || [],
    );
    const middle = words.toSorted()[words.length >> 1] ?? '';
    const isShared = words.filter((word) => word === middle).length > Math.max(2, names.length * 0.6);
    if (!isShared || typeOf(nounOf(middle), '')) return prefix;
    prefix += middle;
  }
}

/** `name` is the module's, without the shared prefix. */
export function subjectOf(name: string, summary = ''): Subject {
  const noun = nounOf(name);
  const context = `${noun} ${snakeCase(summary)}`;
  const onlyReads = READS.test(name);
  const named = typeOf(noun, context);
  const aside = named ? undefined : asideOf(noun, onlyReads);
  const whole = wholeOf(noun, named);
  const type = named ?? (aside || whole || noun.includes('_') ? undefined : typeOfSummary(summary, context));
  return { noun, type, whole, onlyReads, aside, context };
}

function asideOf(noun: string, onlyReads: boolean): Subject['aside'] {
  if (CATALOGUE.test(noun) || (onlyReads && CATALOGUE_IF_LISTED.test(noun))) return 'catalogue';
  return NO_NODE.test(noun) ? 'no-node' : undefined;
}

/** The last node that the earlier words name. A VPC's subnet is a node of its own, but a machine's disk is not. */
function wholeOf(noun: string, ownType: string | undefined): Thing | undefined {
  const words = noun.split('_');
  return words
    .map((_, index) => words.slice(0, index).join('_'))
    .map((start) => ({ noun: start, type: typeOf(start, '') }))
    .findLast(({ type }) => type !== undefined && type !== ownType && (ownType === undefined || MACHINE.test(type)));
}

/** For a name that is an abbreviation: the type of what "Manage a serverless function in …" manages. */
function typeOfSummary(summary: string, context: string): string | undefined {
  const [object = ''] = summary.split(/ (?:on|in|of|for|from|with|to|using|via) |[(,]/i);
  const noun = nounOf(object);
  // Generated docs call anything an instance.
  return /_(instance|server)$/.test(noun) || object.includes(' and ') ? undefined : typeOf(noun, context);
}
