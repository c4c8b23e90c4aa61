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
  "Only the task's arguments identify the resource, and since ansible-core 2.21 results no longer include the arguments.";

export const leftOutInWords = (setting: keyof Counting): string =>
  setting === 'listings'
    ? 'The module only lists resources, and your config excludes such modules with count: {listings: false}.'
    : "The module's device type is not one of those that your config lists under count: {types: […]}.";

export const mergeInWords = ({ called, hosts }: Merge): string =>
  shown(
    `The module's ids are unique only within one ${called}, and tasks connect to ${hosts.slice(0, 3).join(', ')}${hosts.length > 3 ? ' and others' : ''}. Unless these are the same ${called}, resources with equal ids count as one node.`,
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
        ? `The query names nodes by .${objection.instability.displayName}, which resources can share and users can change.`
        : `The query's canonical_facts include ${objection.instability.keys.join(', ')}, which can change.`;
    case 'names-otherwise':
      return `The query gives a resource a different name or identity than ${objection.model ? `the query for ${objection.model} does` : 'other queries do'}.`;
    case 'overcounts':
      return objection.because;
    case 'withdrawn':
      return `playgraph no longer writes a query for it. ${objection.because}`;
    case 'keeps-case':
      return 'The query keeps the letter case of ids, but the platform returns the same id in different cases, so a resource counts twice.';
    case 'rejected-earlier':
      return 'An earlier run of cover found the query faulty.';
    case 'misses-real':
      return 'The query outputs no node for real results that contain a resource.';
    case 'rename-asked':
      return 'A newer query replaces the old one, because you gave --rename.';
    case 'merged':
      return 'The two sides of a git merge had different queries for this module.';
  }
}

/** Why a module is left without a working query, and the next step. */
export function obstacleInWords(left: Obstacle): string {
  const why = 'objection' in left ? objectionInWords(left.objection) : '';
  const next = 'next' in left && left.next ? obstacleInWords(left.next) : BY_HAND;
  switch (left.code) {
    case 'in-library':
      return 'The module is in a library folder, so it has no FQCN, and AWX finds a query only by FQCN. Unless a collection has the module already, move it to plugins/modules of a collection under collections/ansible_collections. Then call it by its FQCN, and run cover again.';
    case 'not-three-parts':
      return `Job events report the module as ${left.action}, and AWX matches only names of three parts (namespace.collection.module). Move the module to the top of plugins/modules.`;
    case 'not-at-hand':
      return 'The collection is not installed. Install it and run cover to learn why this module gets no query.';
    case 'builtin':
      return 'The module is part of ansible-core, for which cover writes no queries. Add a query for it by hand.';
    case 'own-module':
      return `The module belongs to this collection, so its query goes in the collection's own query file. Run: playgraph generate . --module ${left.module} --write`;
    case 'unnamed':
      return `${left.because} To get the resource counted, add a task with another module whose result identifies it.`;
    case 'other-version':
      return shown(
        `playgraph has a query for the versions ${left.versions}, and the module's docs and code do not show that it also works for ${left.installed ?? 'a collection without a version'}. Give a job's results with --events, or use one of those versions.`,
      );
    case 'foreign-naming':
      return `The query for ${left.module} names the same resources using fields that playgraph cannot find in this module's result, so a query from playgraph would count them twice. Write a query by hand that gives the same names.`;
    case 'counts-hosts':
      return 'Some of its tasks work on the inventory host, which a query would count a second time. Put the other devices in the inventory too, or list the module as resource under need: in .playgraph.yml to get a query anyway.';
    case 'wants-invocation':
      return `${WANTS_INVOCATION} Give an older release with --ansible-core if your jobs run one, or run cover --inject-invocation.`;
    case 'left-out':
      return leftOutInWords(left.setting);
    case 'no-draft': {
      const isAside = left.why.code === 'catalogue' || left.why.code === 'no-node';
      const otherwise = isAside
        ? 'If that is right, list it there as no-node'
        : 'If the module manages nothing that should count, list it as no-node under need: in .playgraph.yml';
      return shown(`No query could be drafted: ${noDraftInWords(left.why)}. ${otherwise}.`);
    }
    case 'untyped':
      return `${left.isUnsure ? 'It is not clear what the module manages' : 'No standard device type fits what the module manages'}, so it may not be a node. List the module under need: in .playgraph.yml, as resource if it should count or as no-node if not, and run cover again.`;
    case 'draft-rejected':
      return `The drafted query fails on real results. ${why} ${BY_HAND}`;
    case 'clashes':
      return `With this module's query, the job in the given events would lose all its nodes. ${why} Write a query by hand that gives each resource the same name and identity as the other queries do.`;
    case 'edited':
      return `Its query was edited by hand, so cover keeps it. ${why} Fix it, or delete it and run cover again.`;
    case 'off-earlier':
      return "An earlier run of cover switched off the collection's query for this module, perhaps because it failed on real events. If that query has been fixed since, run cover --prune to switch it on again.";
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
    return `The query for ${key} outputs no node for the given events. If they contain a resource, fix the query by hand.`;
  const lead =
    fault.consequence === 'job-lost'
      ? `With these queries, the job in the given events still loses all its nodes, because of the query for ${key}.`
      : `The query for ${key} miscounts on the given events.`;
  return shown(`${lead} ${faultInWords(fault)} Run playgraph replay for the details.`);
}
