// Installed collections that are broken or only odd, with what each does to AWX's callback. Real runs hold these values.

const galaxy = (name, changes = {}) =>
  Object.entries({ namespace: 'odd', name, version: '1.0.0', readme: 'README.md', authors: '[a]', ...changes })
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}\n`))
    .join('');
const manifest = (name, changes = {}) =>
  JSON.stringify({ collection_info: { namespace: 'odd', name, version: '1.0.0', ...changes } });
const runtime = (text) => (name) => ({ 'galaxy.yml': galaxy(name), 'meta/runtime.yml': text });
const checkout = (changes) => (name) => ({ 'galaxy.yml': galaxy(name, changes) });
const built = (changes) => (name) => ({ 'MANIFEST.json': manifest(name, changes) });
const only = (file, text) => () => ({ [file]: text });

const ALWAYS = 99;

/** The files of each, and either the release from which it no longer stops the callback, or the version that is listed, if one is. */
const KINDS = {
  runtime_unquoted: [runtime('---\nrequires_ansible: >=2.15\n'), { before: ALWAYS }],
  runtime_list: [runtime('- requires_ansible\n'), { before: ALWAYS }],
  runtime_text: [runtime('requires_ansible\n'), { before: ALWAYS }],
  runtime_two_documents: [runtime('a: b\n---\nc: d\n'), { before: ALWAYS }],
  runtime_latin1: [runtime(Buffer.from('# caf\xe9\na: b\n', 'latin1')), { before: ALWAYS }],
  runtime_template: [runtime('requires_ansible: {{ core }}\n'), { before: ALWAYS }],
  runtime_conflict: [runtime('<<<<<<< HEAD\na: b\n=======\na: c\n>>>>>>> main\n'), { before: ALWAYS }],
  runtime_control: [runtime('a: b # \x1b[0m\n'), { before: ALWAYS }],
  runtime_vault: [runtime('$ANSIBLE_VAULT;1.1;AES256\n6162\n'), { before: ALWAYS }],
  runtime_tab_indent: [runtime('a:\n\tb: c\n'), { before: ALWAYS }],
  runtime_anchor_twice: [runtime('a: &x b\nc: &x d\n'), { before: ALWAYS }],
  runtime_tag: [runtime("requires_ansible: !unsafe '>=2.15'\n"), { before: 19 }],
  runtime_unequal: [runtime('requires_ansible: !=2.15\n'), { before: 19 }],
  runtime_equals: [runtime('requires_ansible: =\n'), { before: 19 }],
  runtime_bad_date: [runtime('removal_date: 2024-13-01\n'), { before: 19 }],
  runtime_bad_merge: [runtime('<<: a\n'), { before: 19 }],
  runtime_null: [runtime('null\n'), { from: 19 }],
  runtime_empty: [runtime(''), {}],
  runtime_comments: [runtime('---\n# requires_ansible: ">=2.15"\n'), {}],
  runtime_empty_list: [runtime('[]\n'), {}],
  runtime_bad_range: [runtime('requires_ansible: soon\n'), {}],
  runtime_future: [runtime('requires_ansible: ">=9"\n'), {}],
  runtime_key_twice: [runtime('a: b\na: c\n'), {}],
  runtime_tab: [runtime('a:\tb\n'), {}],
  runtime_date: [runtime('a: 2024-02-29\nb: "2024-13-01"\n'), {}],
  runtime_bad_routing: [runtime('plugin_routing: [a]\n'), {}],
  runtime_bom: [runtime('\ufeffa: b\r\n'), {}],
  runtime_utf16: [runtime(Buffer.from('\ufeffa: b\n', 'utf16le')), {}],
  runtime_dedented: [runtime('a:\n  b: "c\nd"\n'), {}],
  runtime_other_extension: [(name) => ({ 'galaxy.yml': galaxy(name), 'meta/runtime.yaml': 'a: >=2' }), {}],

  galaxy_no_yaml: [checkout({ description: 'Tools: ours' }), { before: ALWAYS }],
  galaxy_template: [checkout({ version: '{{ version }}' }), { before: ALWAYS }],
  galaxy_tag: [checkout({ description: '!unsafe a' }), { before: ALWAYS }],
  galaxy_misnamed: [checkout({ name: 'other' }), { before: 21, version: '*' }],
  galaxy_other_case: [checkout({ namespace: 'Odd' }), { before: 21, version: '*' }],
  galaxy_dashed: [checkout({ name: 'a-b' }), { before: 21, version: '*' }],
  galaxy_named_as_another: [checkout({ namespace: 'acme', name: 'cloud' }), { version: null }],
  galaxy_misnamed_short: [checkout({ name: 'other', readme: undefined }), { version: '*' }],
  galaxy_no_readme: [checkout({ readme: undefined }), { version: '*' }],
  galaxy_no_authors: [checkout({ authors: undefined }), { version: '*' }],
  galaxy_no_version: [checkout({ version: undefined }), { version: '*' }],
  galaxy_null_version: [checkout({ version: 'null' }), { version: '*' }],
  galaxy_null_name: [checkout({ name: 'null' }), { version: '*' }],
  galaxy_number_name: [checkout({ name: '12' }), { version: '*' }],
  galaxy_bad_date: [checkout({ description: '2024-13-01' }), { version: '*' }],
  galaxy_empty: [only('galaxy.yml', ''), { version: '*' }],
  galaxy_list: [only('galaxy.yml', '- hosts: all\n'), { version: '*' }],
  galaxy_null_readme: [checkout({ readme: 'null', authors: 'null' }), {}],
  galaxy_unknown_key: [checkout({ colour: 'red' }), {}],
  galaxy_number_version: [checkout({ version: '1.5' }), { version: 1.5 }],
  galaxy_date_version: [checkout({ version: '2024-01-31' }), { before: ALWAYS }],
  galaxy_other_extension: [only('galaxy.yaml', 'a: >=2'), { version: '*' }],

  manifest_no_json: [only('MANIFEST.json', '{"collection_info": {},}'), { before: ALWAYS }],
  manifest_empty: [only('MANIFEST.json', ''), { before: ALWAYS }],
  manifest_bom: [(name) => ({ 'MANIFEST.json': `\ufeff${manifest(name)}` }), { before: ALWAYS }],
  manifest_no_info: [only('MANIFEST.json', '{}'), { before: ALWAYS }],
  manifest_null_info: [only('MANIFEST.json', '{"collection_info": null}'), { before: ALWAYS }],
  manifest_list: [only('MANIFEST.json', '[]'), { before: 22, version: '*' }],
  manifest_null_version: [built({ version: null }), { before: ALWAYS }],
  manifest_no_name: [built({ name: undefined }), { before: ALWAYS }],
  manifest_null_name: [built({ name: null }), { version: '*' }],
  manifest_misnamed: [built({ name: 'other' }), { before: 21, version: '*' }],
  manifest_short: [built(), {}],
  manifest_hides_galaxy: [(name) => ({ 'MANIFEST.json': manifest(name), 'galaxy.yml': 'a: >=2' }), {}],
  manifest_gives_way: [(name) => ({ 'MANIFEST.json': '{}', 'galaxy.yml': galaxy(name) }), {}],

  no_manifest: [only('README.md', ''), { version: '*' }],
  'with-dash': [only('README.md', ''), { version: '*' }],
  'with-broken-runtime': [only('meta/runtime.yml', 'a: >=2'), { before: ALWAYS }],
  'cloud.bak': [only('README.md', ''), { before: ALWAYS }],
  'copy.old': [checkout({ namespace: 'acme', name: 'cloud' }), { from: 21, version: null }],
  '.git': [only('HEAD', ''), { before: ALWAYS }],
  __pycache__: [only('a.pyc', ''), { version: '*' }],
  '../odd.a-1.0.0.info': [only('GALAXY.yml', 'a: b'), { version: null }],
  '../.git/objects': [only('a', ''), { before: ALWAYS }],
  '../.hidden/a': [only('a', ''), { before: ALWAYS }],
  '../ansible/builtin': [only('meta/runtime.yml', 'a: >=2'), { version: '*' }],
  '../with-dash/a': [only('a', ''), { version: '*' }],
};

/** Each has its files from an `ansible_collections` folder, and says whether it stops the callback on a release, such as 16. */
export const ODD_COLLECTIONS = Object.entries(KINDS).map(([name, [filesOf, effect]]) => {
  const folder = name.startsWith('../') ? name.slice(3) : `odd/${name}`;
  const { before = 0, from = Infinity, version } = { version: '1.0.0', ...effect };
  return {
    folder,
    files: Object.fromEntries(Object.entries(filesOf(name)).map(([path, text]) => [`${folder}/${path}`, text])),
    stops: (release) => release < before || release >= from,
    version,
  };
});

/** The files of a project that has these in its `collections` folder. */
export const projectWith = (...odd) =>
  Object.fromEntries(
    odd.flatMap(({ files }) =>
      Object.entries(files).map(([path, text]) => [`collections/ansible_collections/${path}`, text]),
    ),
  );
