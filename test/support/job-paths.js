// Projects whose playbook needs acme.cloud, with whether a local run and a job in AWX find it. Real runs hold these values.
import { collection } from './index.js';

const MODULE = '#!/usr/bin/python3\n# WANT_JSON\nprint(\'{"vm": {"id": "vm-1"}}\')\n';
export const SITE = '- hosts: localhost\n  gather_facts: false\n  tasks:\n    - acme.cloud.vm:\n';
export const cloudAt = (at) =>
  collection('acme.cloud', { at, queries: ['acme.cloud.vm'], files: { 'plugins/modules/vm.py': MODULE } });

const configured = (settings) => ({
  ...cloudAt('vendor'),
  'site.yml': SITE,
  'ansible.cfg': `[defaults]\n${settings}\n`,
});
const imported = {
  ...cloudAt('sub/collections'),
  'site.yml': '- import_playbook: sub/site.yml\n',
  'sub/site.yml': SITE,
};

/** On 2.16, with `cause` as a part of what the scan says. */
export const JOB_PATHS = [
  { name: 'a plain setting', files: configured('collections_path = ./vendor'), local: true, job: true },
  {
    name: 'a comment after another path',
    files: configured('collections_path = ./vendor:./b ; c'),
    local: true,
    job: true,
  },
  {
    name: 'a comment',
    files: configured('collections_path = ./vendor ; pinned'),
    local: true,
    cause: 'comment at ansible.cfg:2',
  },
  {
    name: 'the plural',
    files: configured('collections_paths = ./vendor'),
    local: true,
    cause: 'collections_paths at ansible.cfg:2',
  },
  {
    name: 'a percent sign',
    files: configured('roles_path = r ; 100% ours\ncollections_path = ./vendor'),
    local: true,
    cause: 'ansible.cfg:3',
  },
  { name: 'an imported playbook', files: imported, cause: 'sub/collections' },
  { name: 'that playbook alone', files: imported, playbook: 'sub/site.yml', local: true, job: true },
].map((each) => ({ playbook: 'site.yml', local: false, job: false, ...each }));
