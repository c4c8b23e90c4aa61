import type { Reason } from '../coverage/types.js';

/** What to do about each reason. */
export const REMEDIES: Readonly<Record<Reason, string>> = {
  'reported-as-action': "Key the query by the action plugin's name, or by the collection's wildcard.",
  'action-keyword': 'Write the module as the key of the task, or run ansible-core 2.16 or later.',
  'no-log': 'Drop no_log if the result holds no secret, or follow the task with an _info task.',
  'fire-and-forget': 'Poll the task, or follow it with an _info task once it has finished.',
  'query-broken': 'Mend the query; playgraph check says how.',
  'no-query': 'Draft one with playgraph generate COLLECTION --missing.',
  'no-compatible-version': "Add an external query file for the collection's installed major version.",
  'local-module': 'Move the module into a collection, and give it a query.',
  'collection-missing': 'Declare it and use --install, or give its place with --collections-path.',
  'module-missing': "Check the name, the task's collections list and the collection's version.",
  'module-removed': 'Replace the module, or give the release that you run with --ansible-core.',
  'templated-action': 'Write the name of the module out.',
  'templated-keyword': 'Write the value out, or make sure that the variable lets the result through.',
  'invalid-task': 'Mend the task; Ansible will not load its file.',
};
