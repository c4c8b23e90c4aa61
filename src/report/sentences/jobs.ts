// What keeps a job from finding a collection or from storing its nodes, in words.
import { LONGEST_VERSION, type ListingCause, type ListingFault } from '../../awx/listing.js';
import type { Collection } from '../../catalog/collection.js';
import type { OutOfReach } from '../../catalog/job-path.js';

type Label = (path: string) => string;

/** The one remedy for a missing collection, which `cover` and every format of `scan` give. */
export const INSTALL_COLLECTION =
  'Install the collection, or say where it is with --collections-path. If requirements.yml lists it, use --install.';

/** The place and the cause, and what that does to a job. */
export function listingFaultInWords(fault: ListingFault, label: Label): string {
  return `${label(fault.path)}${fault.line === null ? '' : `:${fault.line}`}: ${listingFaultAtItsPlace(fault)}`;
}

export function listingFaultAtItsPlace(fault: ListingFault): string {
  return `${causeInWords(fault)} A job with ${fault.collection} installed stores no node${releasesOf(fault)}.`;
}

/** Why Ansible finds no module of a collection, though their files are there. */
export function brokenCollectionInWords(fault: ListingFault, label: Label): string {
  const place = `${label(fault.path)}:${fault.line}`;
  return `Ansible can't load the collection ${fault.collection}${releasesOf(fault)}, because of ${place}. ${causeInWords(fault)}`;
}

function releasesOf({ before, from }: ListingFault): string {
  if (before !== undefined) return ` on ansible-core before 2.${before}`;
  return from === undefined ? '' : ` on ansible-core 2.${from} and later`;
}

function causeInWords(cause: ListingCause): string {
  switch (cause.code) {
    case 'syntax':
    case 'query-file':
      return cause.message;
    case 'encoding':
      return 'This file is not UTF-8.';
    case 'control-character':
      return 'YAML takes no control character.';
    case 'anchor-twice':
      return 'This anchor is set twice.';
    case 'tag':
      return 'A value that starts with ! is a tag, and this file takes none.';
    case 'merge':
      return '<< can merge only mappings.';
    case 'bare-equals':
      return 'A bare = needs quotes.';
    case 'no-such-date':
      return 'There is no such date.';
    case 'no-json':
      return 'This is not valid JSON.';
    case 'field-missing':
      return `It gives no ${cause.field}.`;
    case 'date-version':
      return 'YAML reads this version as a date.';
    case 'no-mapping':
      return 'This file must be a mapping.';
    case 'version-too-long':
      return `AWX can't store queries under a version of over ${LONGEST_VERSION} characters.`;
    case 'dotted-folder':
      return "Ansible takes this folder for a collection, and can't import one with a dot in its name.";
    case 'misnamed':
      return `It names the collection ${cause.name}, which is not its folder's name.`;
  }
}

/** `cause` is what a job's events say of the exception. */
export function callbackFailureInWords(cause: string): string {
  const said = cause ? ` Ansible said: ${cause}` : '';
  return `AWX's callback failed while it listed the installed collections, so the job stored no node. To find the broken collection, run playgraph scan with the job's collections.${said}`;
}

/** Why AWX knows no version of a collection, and what to do. Undefined if it knows one. */
export function versionGapInWords({ name, listed }: Pick<Collection, 'name' | 'listed'>): string | undefined {
  const { gap, named, path } = listed;
  const file = path.endsWith('.json') ? 'MANIFEST.json' : 'galaxy.yml';
  const lead = `AWX cannot read the version of ${name}, since`;
  if (named && named.name !== name) return `${lead} its ${file} names ${named.name}. Fix the name.`;
  switch (gap?.code) {
    case undefined:
      return undefined;
    case 'no-manifest':
      return `${lead} it has no galaxy.yml. Add one with namespace, name, version, readme and authors.`;
    case 'keys-missing':
      return `${lead} its ${file} lacks ${gap.keys.join(' and ')}. Add that.`;
    case 'no-version':
      return `${lead} its ${file} has no version. Add one.`;
    case 'number':
      return `${lead} its ${file} gives the version as a number. Write a version of three parts, such as 1.0.0.`;
    case 'unusable':
      return `${lead} Ansible can't use its ${file}. Fix that.`;
  }
}

/** Says so if a controller would store a collection's queries under the version `*`, which no edit can change. */
export function frozenQueriesInWords(collection: Pick<Collection, 'name' | 'listed'>): string | undefined {
  if (collection.listed.gap?.code === 'number') return undefined;
  const why = versionGapInWords(collection);
  return (
    why &&
    `${why} Until then, a controller keeps using the first queries that it stored for this collection, and ignores your edits.`
  );
}

/** Goes on from a colon. */
export function outOfReachInWords(cause: OutOfReach, label: Label): string {
  if (cause.code === 'image-path')
    return `it is only on the image's own collections path, which AWX replaces with its own. Add ${cause.written} to collections_path in the project's ansible.cfg.`;
  const place = `${label(cause.file)}:${cause.line}`;
  switch (cause.code) {
    case 'comment':
      return `AWX takes the comment at ${place} as part of the path. Put the comment on a line of its own.`;
    case 'percent':
      return `AWX does not read ${place}, since collections_path or roles_path contains a %. Remove the %.`;
    case 'plural':
      return `only collections_paths at ${place} leads to it, and that setting has no effect in a job. Rename it to collections_path.`;
    case 'other-config':
      return `only ${place} leads to it, and a job reads only the ansible.cfg in the project's root. Set collections_path there.`;
  }
}

/** `names` are the collections without a query file of their own, for which a controller may have one. */
export function unseenExternalInWords(names: readonly string[]): string | null {
  if (names.length === 0) return null;
  const more = names.length > 1 ? ` and ${names.length - 1} more` : '';
  return `A Red Hat controller may have queries for ${names[0]}${more}, in /var/lib/awx/vendor_collections. To take them into account, give a copy of their folder with --external-queries.`;
}
