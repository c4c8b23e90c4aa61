import { dirname } from 'node:path';
import { configFilesFor } from '../../catalog/ansible-cfg.js';
import { sectionOf } from '../../catalog/read-ini.js';
import type { Project } from '../../project/open.js';
import { splitTags, type TagRequest } from './tag-filter.js';

/** `TAGS_RUN` and `TAGS_SKIP` are the defaults of flags that append, so the flags add to them and replace nothing. */
export function withConfiguredTags(
  { workspace, catalog, discovered, isWhole }: Project,
  given: TagRequest,
): TagRequest {
  const { machine } = catalog.paths;
  const playbook = isWhole ? undefined : discovered.playbooks[0];
  const [path] = configFilesFor(workspace, playbook ? dirname(playbook) : workspace.source.home, machine);
  const tags = sectionOf(path && workspace.files.read(path).text, 'tags');
  const setting = (variable: string, key: string): string[] =>
    splitTags([machine?.[variable] ?? tags.get(key) ?? '']).map((tag) => tag.replace(/^(["'])(.*)\1$/, '$2'));
  return {
    run: splitTags([...setting('ANSIBLE_RUN_TAGS', 'run'), ...given.run]),
    skip: splitTags([...setting('ANSIBLE_SKIP_TAGS', 'skip'), ...given.skip]),
  };
}
