// A collection with each kind of routing, and a task's row in a project that has it.
import { collection, coverageOf, play } from './index.js';

const runtime = `plugin_routing:
  modules:
    gone: {tombstone: {warning_text: Use vm.}}
    aging: {redirect: acme.cloud.vm, deprecation: {warning_text: Use vm.}}
    moved: {redirect: acme.absent.vm}
    round: {redirect: acme.cloud.about}
    about: {redirect: acme.cloud.round}`;
export const cloud = collection('acme.cloud', {
  modules: ['vm', 'gone', 'port'],
  queries: ['acme.cloud.vm'],
  files: {
    'meta/runtime.yml': runtime,
    'plugins/modules/win.ps1': '',
    'plugins/modules/doc.yml': '',
    'plugins/action/act.py': '',
  },
});
export const rowOf = async (task, options, files) =>
  (await coverageOf({ 'site.yml': play(task), ...cloud, ...files }, options)).tasks[0];
