import { singular, snakeCase } from '../../base/device-types.js';
import {
  CATALOGUE,
  CATALOGUE_IF_LISTED,
  CLOUD,
  CLOUD_TYPES,
  LINKING_VERB,
  MACHINE,
  MAKING_VERB,
  NO_NODE,
  OF_PEOPLE,
  OTHER_MEANING,
  PART,
  PART_OF_ITS_OWN_TYPE,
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
  /** Whether its name says what is done with the thing, as `attach_volume` does. */
  readonly hasVerb: boolean;
  /** Set if it is plainly no node. */
  readonly aside: 'catalogue' | 'no-node' | undefined;
  /** The words that settle what a word with many meanings stands for. */
  readonly context: string;
}

/** A module for a newer API works on the same things. */
export const VERSION = /_v\d+(?=_|$)/;
const READS = /_(info|facts|list|details)$/;

/** `vm_info`, `VMs` and `vmList` all give `vm`. */
export const nounOf = (name: string): string =>
  snakeCase(name).replace(VERSION, '').replace(READS, '').split('_').map(singular).join('_');

export const squashed = (noun: string): string => noun.replaceAll('_', '');

/** Whether a phrase ends in another, also where words are run together. */
export function endsIn(phrase: string, end: string): boolean {
  return (
    end !== '' && (`_${phrase}`.endsWith(`_${end}`) || (end.length > 3 && squashed(phrase).endsWith(squashed(end))))
  );
}

export function typeOf(noun: string, context: string): string | undefined {
  const ruled = TYPE_RULES.find((rule) => rule.head.test(noun) && (rule.context?.test(`${noun} ${context}`) ?? true));
  if (ruled || OTHER_MEANING.test(context)) return ruled?.type;
  return PLAIN_TYPES.get(noun) ?? (CLOUD.test(context) ? CLOUD_TYPES.get(noun) : undefined);
}

/** `name` is the module's, without the shared prefix. */
export function subjectOf(name: string, collection: string, summary = ''): Subject {
  const words = nounOf(name);
  const setting = CLOUD.test(collection) ? 'cloud' : '';
  const context = `${words} ${snakeCase(summary)} ${setting}`;
  const made = words.replace(MAKING_VERB, '');
  const noun = typeOf(made, context) ? made : words;
  const onlyReads = READS.test(name.replace(VERSION, ''));
  const isOfPeople = /(^|security_|_user_)group$|account$/.test(noun) && OF_PEOPLE.test(snakeCase(summary));
  const named = isOfPeople || isOnlyItsRules(noun, summary) ? undefined : typeOf(noun, context);
  const aside = named ? undefined : asideOf(noun, onlyReads, isOfPeople);
  const isOfMachine = PART.test(noun) && /\b(VM|virtual machine)s?\b/i.test(summary);
  const whole = isOfMachine ? { noun: 'vm', type: 'virtual_machine' } : wholeOf(noun, named, setting);
  const type =
    named ??
    (aside || whole || noun.includes('_') || isOnlyItsRules(noun, summary)
      ? undefined
      : typeOfSummary(summary, context));
  // A machine's disk is a slot of that machine, and the volume in it has modules of its own.
  const ownType = whole && (type === 'block_storage' || type === whole.type) ? undefined : type;
  return { noun, type: ownType, whole, onlyReads, hasVerb: noun !== words || LINKING_VERB.test(words), aside, context };
}

const LEAD =
  /^((manage|management|create|update|modify|delete|remove|destroy|start|stop|get|list|gather|fetch|retrieve|info|information|fact|module|about|of|for|to|and|or|an?|the)_)+/;

/** What "Management of instances in a cluster" manages. `product` is the word that the module has for a name. */
export function nounInSummary(summary: string, product: string): string {
  const [object = ''] = summary.split(/ (?:on|in|from|with|using|via) |\(/i);
  return nounOf(object).replace(LEAD, '').replace(`${product}_`, '');
}

/** A module called `firewall` may manage nothing but "firewall rules". */
function isOnlyItsRules(noun: string, summary: string): boolean {
  const [, ...after] = `_${nounOf(summary)}_`.split(`_${noun.split('_').at(-1)}_`);
  return after.length > 0 && after.every((rest) => /^(rule|option|setting|record)(_|$)/.test(rest));
}

function asideOf(noun: string, onlyReads: boolean, isOfPeople: boolean): Subject['aside'] {
  if (isOfPeople) return 'no-node';
  if (CATALOGUE.test(noun) || (onlyReads && CATALOGUE_IF_LISTED.test(noun))) return 'catalogue';
  return NO_NODE.test(noun.replace(/_(generate|import|reset|rotate|renew|revoke)$/, '')) ? 'no-node' : undefined;
}

/** The last node that the earlier words name. A VPC's subnet is a node of its own, but a machine's disk is not. */
function wholeOf(noun: string, ownType: string | undefined, setting: string): Thing | undefined {
  const words = noun.split('_');
  const holds = ({ type }: Thing): boolean => {
    if (type === undefined || ownType === undefined) return type !== undefined;
    return type === ownType ? PART_OF_ITS_OWN_TYPE.test(noun) : MACHINE.test(type);
  };
  return words
    .map((_, index) => words.slice(0, index).join('_'))
    .map((start) => ({ noun: start, type: typeOf(start, setting) }))
    .findLast(holds);
}

/** For a name that is an abbreviation: the type of what "Manage a serverless function in …" manages. */
function typeOfSummary(summary: string, context: string): string | undefined {
  const [object = ''] = summary.split(/ (?:on|in|of|for|from|with|to|using|via) |[(,]/i);
  const noun = nounOf(object);
  // Generated docs call anything an instance.
  return /_(instance|server)$/.test(noun) || object.includes(' and ') ? undefined : typeOf(noun, context);
}
