// A result's invocation lacks the options that the module has taken out of its params, so no draft may read them.
import { expect, test } from 'vitest';
import { asked, collectionOf, drafted, needed, texts } from '../support/drafts.js';
import { folderOf } from '../support/index.js';

const SERVER = { options: { ...needed('name'), ...texts('api_url', 'wait') } };
const UTILITY = 'from ansible_collections.sky.cloud.plugins.module_utils.client import forget\n';
const FORGET = `def forget(module):
    for param in ["token", "api_url"]:
        if param in module.params:
            module.params.pop(param)
`;
const draftedWith = (code, module = SERVER, name = 'server') =>
  drafted(collectionOf({ [name]: { ...module, code } }, { 'plugins/module_utils/client.py': FORGET }), {
    ansibleCore: '2.16',
  });

test.each([
  ['pop', 'url = module.params.pop("api_url", None)'],
  ['del', "del self.module.params['api_url']"],
  ['another name for the params', 'def main():\n    params = module.params\n    params.pop("api_url")\nmain()'],
  ['any other name for them', 'p = module.params\np.pop("api_url")'],
  ['an attribute', 'class C:\n  def __init__(self, m):\n    self.options = m.params\n    self.options.pop("api_url")'],
  ['a function that is given them', 'def connect(opts):\n  return opts.pop("api_url")\nconnect(module.params)'],
  ['new params', 'module.params = {k: v for k, v in module.params.items() if k != "api_url"}'],
  ['no_log', 'spec = dict(api_url=dict(type="str", no_log=True))'],
  ['a loop in a utility', `${UTILITY}forget(module)`],
  [
    'a loop over a constant',
    'LOGIN = ("token",\n  "api_url")\ndef run():\n  for k in LOGIN: del module.params[k]\nrun()',
  ],
])('an option that would be in the name and is dropped by %s gives no draft', async (_, code) => {
  const { draft, reason } = await draftedWith(code);
  expect([draft('server'), reason('server')]).toEqual([undefined, expect.stringContaining('the option api_url')]);
});

test.each([
  ['another option', 'module.params.pop("wait")'],
  ['a copy', 'def main():\n    params = module.params.copy()\n    params.pop("api_url")\nmain()'],
  ['a function that is given a copy', 'def connect(opts):\n  return opts.pop("api_url")\nconnect(dict(module.params))'],
  ['a function that makes a copy', 'def f(opts):\n  opts = dict(opts)\n  opts.pop("api_url")\nf(module.params)'],
  ['a reply', 'reply = get(module.params)\nreply.pop("api_url")'],
  ['a utility that is not called', UTILITY],
  ['a comment', '# module.params.pop("api_url")'],
  ['a loop beside a read', 'url = module.params["api_url"]\nfor key in ["wait"]: module.params.pop(key)'],
])('a pop of %s leaves the draft as it is', async (_, code) => {
  const { names } = await draftedWith(code);
  expect(await names('server', asked({ name: 'web', api_url: 'a' }))).toEqual(['sky.cloud:vm:a/web']);
});

test.each([
  ['identifier', 'name', SERVER],
  ['parent', 'project', { options: needed('name', 'project') }],
])('a dropped %s gives no draft', async (_, option, module) => {
  expect((await draftedWith('', module)).draft('server')).toBeDefined();
  expect((await draftedWith(`module.params.pop("${option}")`, module)).draft('server')).toBeUndefined();
});

test('a dropped address of a device gives no draft', async () => {
  const hostname = { type: 'str', required: true, description: 'The host of the load balancer.' };
  const module = { options: { ...needed('name', 'password'), hostname } };
  expect((await draftedWith('', module, 'pool')).draft('pool').query).toContain('.hostname');
  expect((await draftedWith('module.params.pop("hostname")', module, 'pool')).reason('pool')).toContain(
    'the option hostname',
  );
});

test('without state, an unchanged task may be the removal of what never existed, and is not counted', async () => {
  const module = { options: { ...needed('name'), state: { type: 'str', choices: ['present', 'absent'] } } };
  const { names } = await draftedWith('state = module.params.pop("state")', module);
  const results = [asked({ name: 'ghost' }, { changed: false }), asked({ name: 'web' })];
  expect(await names('server', ...results)).toEqual(['sky.cloud:vm:web']);
});

test('real results show a required option to be dropped, however the code does it', async () => {
  const hostname = { type: 'str', required: true, description: 'The host of the load balancer.' };
  const folder = collectionOf({ pool: { options: { ...needed('name'), hostname }, code: 'vars(module).clear()' } });
  const draftAfter = async (args) => {
    const samples = folderOf({ 'sky.cloud.pool.json': JSON.stringify([asked(args)]) });
    return (await drafted(folder, { ansibleCore: '2.16', samples })).draft('pool');
  };
  expect(await draftAfter({ name: 'web', hostname: 'lb1' })).toBeDefined();
  expect(await draftAfter({ name: 'web' })).toBeUndefined();
});
