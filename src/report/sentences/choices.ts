// The chooser's reasons in words.
import { redact } from '../../base/redact.js';
import { withoutSecrets } from '../../content/secret-text.js';
import type { Counting } from '../../project/options/value-types.js';
import type { Objection, Obstacle } from '../../queries/choose/choice.js';
import type { RealFault } from '../../queries/choose/try-together.js';
import type { Merge } from '../../queries/judge/on-installations.js';
import { noDraftInWords } from './drafts.js';
import { effectInWords, faultInWords } from './faults.js';

const shown = (text: string): string => withoutSecrets(redact(text));
const BY_HAND = 'Write its query by hand.';

export const WANTS_INVOCATION =
  'Only its arguments name the resource, and from ansible-core 2.21 a result leaves them out.';

export const leftOutInWords = (setting: keyof Counting): string =>
  setting === 'listings'
    ? 'It only lists, and count: in the config says that listings do not count.'
    : 'What it works on is not among the types under count: in the config.';

export const mergeInWords = ({ called, hosts }: Merge): string =>
  shown(
    `Its ids are unique only within one ${called}, and tasks reach ${hosts.slice(0, 3).join(', ')}${hosts.length > 3 ? ' and others' : ''}. Unless these are one ${called}, resources with equal ids count as one node.`,
  );

/** Why a query does not do. */
export function objectionInWords(objection: Objection): string {
  switch (objection.code) {
    case 'faulty': {
      const { fault } = objection;
      return shown(`${faultInWords(fault)}${fault.consequence === 'report-lost' ? ` ${effectInWords(fault)}` : ''}`);
    }
    case 'unstable':
      return 'displayName' in objection.instability
        ? `Its name is .${objection.instability.displayName}, which resources can share and users can change.`
        : `Its identity holds ${objection.instability.keys.join(', ')}, which can change.`;
    case 'names-otherwise':
      return `It gives a resource another name or identity than ${objection.model ? `the query for ${objection.model} does` : 'other queries do'}.`;
    case 'overcounts':
      return objection.because;
    case 'withdrawn':
      return `playgraph no longer writes a query for it. ${objection.because}`;
    case 'keeps-case':
      return 'It keeps the letter case of ids. The platform spells one id in several ways, so a resource counts twice.';
    case 'rejected-earlier':
      return 'An earlier run of cover found it faulty.';
    case 'misses-real':
      return 'It gives no node on real results that hold one.';
    case 'rename-asked':
      return 'A newer query applies, as --rename asks.';
    case 'merged':
      return 'The two sides of a merge had different queries for it.';
  }
}

/** Why a module is left without a working query, and the next step. */
export function obstacleInWords(left: Obstacle): string {
  const why = 'objection' in left ? objectionInWords(left.objection) : '';
  const next = 'next' in left && left.next ? obstacleInWords(left.next) : BY_HAND;
  switch (left.code) {
    case 'in-library':
      return 'It lies in a library folder, so job events give only its bare name, which no key can match. Move it to plugins/modules of a collection under collections/ansible_collections, unless a collection has it already; call it by its full name there, and run cover again.';
    case 'not-three-parts':
      return `Job events name ${left.action}, and AWX matches only names of three parts. Move the module to the top of plugins/modules.`;
    case 'not-at-hand':
      return 'Give cover the collection itself, and it will say why.';
    case 'builtin':
      return 'It is a module of Ansible itself. Add a query for it by hand.';
    case 'own-module':
      return `It is a module of this collection, whose own file is the place for its query: playgraph generate . --module ${left.module} --write`;
    case 'unnamed':
      return `${left.because} If another module's result names the resource, a task with that module gets it counted.`;
    case 'other-version':
      return shown(
        `playgraph has a query for the versions ${left.versions}, and the module's docs and code do not show that it holds for ${left.installed ?? 'a collection without a version'}. Give a job's results with --events, or use one of those versions.`,
      );
    case 'foreign-naming':
      return `The query for ${left.module} names the same resources by fields that playgraph does not find in this module's result, so a query from playgraph would count them twice. Write a query by hand that gives the same names.`;
    case 'counts-hosts':
      return 'Some of its tasks work on the inventory host, which a query would count a second time. Put the other devices in the inventory too, or call the module a resource under need: in .playgraph.yml to get a query all the same.';
    case 'wants-invocation':
      return `${WANTS_INVOCATION} Give an older release with --ansible-core if your jobs run one, or run cover --inject-invocation.`;
    case 'left-out':
      return leftOutInWords(left.setting);
    case 'no-draft': {
      const isAside = left.why.code === 'catalogue' || left.why.code === 'no-node';
      const otherwise = isAside
        ? 'If that is right, list it there as no-node'
        : 'If it touches no node, say so under need: in .playgraph.yml';
      return shown(`No query could be drafted: ${noDraftInWords(left.why)}. ${otherwise}.`);
    }
    case 'untyped':
      return `${left.isUnsure ? 'It is not clear what it works on' : 'What it works on has no type in the taxonomy'}, and it may be no node. List the module under need: in .playgraph.yml, as resource if it should count or as no-node if not, and run cover again.`;
    case 'draft-rejected':
      return `Its draft fails on real results. ${why} ${BY_HAND}`;
    case 'clashes':
      return `Its query would lose the job on the given events. ${why} Write a query by hand that gives each resource the same name and identity as the other queries do.`;
    case 'edited':
      return `Its query was edited, and is kept. ${why} Mend it, or delete it and run cover again.`;
    case 'off-earlier':
      return 'Its query was switched off by an earlier run, perhaps for what real events showed. If it has been mended since, run cover --prune.';
    case 'broken':
      return `Its query is broken. ${why} ${next}`;
    case 'switched-off':
      return `Its query is broken, and is switched off. ${why} ${next}`;
    case 'committed-off':
      return `Its committed query is switched off. ${why} ${next}`;
  }
}

/** The reason that `generate` gives beside a module's name. */
export function skipInWords(left: Obstacle): string {
  if (left.code === 'no-draft') return shown(noDraftInWords(left.why));
  if (left.code === 'not-three-parts') return noDraftInWords(left);
  return (left.code === 'unnamed' ? left.because : obstacleInWords(left)).replace(/\.$/, '');
}

export function realFaultInWords({ key, fault }: RealFault): string {
  if (fault.kind === 'query-no-output')
    return `The query for ${key} gives no node on the given events. If they hold a resource, mend it by hand.`;
  const lead =
    fault.consequence === 'job-lost'
      ? `With these queries the given events still lose the job, at ${key}.`
      : `The query for ${key} miscounts on the given events.`;
  return shown(`${lead} ${faultInWords(fault)} playgraph replay says more.`);
}
