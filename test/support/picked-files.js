// Projects in which variables choose among `pick_a.yml`, `pick_b.yml` and so on. A scan and real runs are held to each.
const PICKED = Object.fromEntries(
  [...'abc01', '0a', '0b', '1a', '1b'].map((name) => [`pick_${name}.yml`, `- debug: {msg: picked_${name}}`]),
);
const pick = (expression) => `include_tasks: "pick_{{ ${expression} }}.yml"`;
const site = (tasks, more = '') => ({ 'site.yml': `- {hosts: web, gather_facts: false, ${more} tasks: [${tasks}]}` });
const [A, B] = ['v: a', 'v: b'];
const inGroup = (variable) => `web: {vars: {${variable}}}`;
const role = (name, task) => ({ [`roles/${name}/tasks/main.yml`]: `- {${task}}` });

const OF_HOSTS = [
  ['a folder hides the file of its name', { 'group_vars/web/x.yml': A, 'group_vars/web.yml': B }, 'a'],
  ['so it does in host_vars', { 'host_vars/h.md/x.yml': A, 'host_vars/h.md.yml': B }, 'a'],
  ['and beside the inventory', { 'inv/group_vars/all/x': A, 'inv/group_vars/all.yaml': B }, 'a'],
  ['a folder that does not set the name hides it too', { 'group_vars/web/x': 'w: 1', 'group_vars/web.yml': B }, 'c'],
  ['no extension comes before .yml', { 'group_vars/web': A, 'group_vars/web.yml': B }, 'a'],
  ['.yml comes before .yaml', { 'group_vars/web.yml': A, 'group_vars/web.yaml': B }, 'a'],
  ['.yaml comes before .json', { 'group_vars/web.yaml': A, 'group_vars/web.json': '{"v": "b"}' }, 'a'],
  ['a folder may have the extension', { 'group_vars/web.yml/x.yml': A }, 'a'],
  ['a host may be named like a note', { 'host_vars/h.md': A, 'host_vars/README.md': '*: [' }, 'a'],
  ['subfolders are read in name order', { 'group_vars/web/m.yml': B, 'group_vars/web/z/y/x.yml': A }, 'a'],
  ['capitals sort first', { 'group_vars/web/a.yml': A, 'group_vars/web/Z.yml': B }, 'a'],
  ...['z.d/x.yml', 'z.yml~', 'z.txt', 'z/.x.yml'].map((name) => [
    `${name} is not read of a group's folder`,
    { 'group_vars/web/m.yml': A, [`group_vars/web/${name}`]: B },
    'a',
  ]),
  [
    'an inventory folder is read at any depth',
    { 'inv/m.yml': inGroup(B), 'inv/z.d/y/x': inGroup(A).replace(' ', '\n  ') },
    'a',
  ],
  ['its subfolders come in name order', { 'inv/m.yml': inGroup(A), 'inv/i/x.yml': inGroup(B) }, 'a'],
  ...['z.bak/x.yml', '.z/x.yml', 'vars_plugins/x.yml', 'z/group_vars/web.yml', 'z.rpm', 'z.retry'].map((name) => [
    `${name} is not read of an inventory folder`,
    { 'inv/m.yml': inGroup(A), [`inv/${name}`]: name.endsWith('.yml') ? `${inGroup(B)}\n` : '[web:vars]\nv=b' },
    'a',
  ]),
  ['YAML needs its extension there', { 'inv/m.yml': inGroup(A), 'inv/z.prod': `---\n${inGroup(B)}` }, 'a'],
  ['.ini is read there from 2.19', { 'inv/z.ini': '[web:vars]\nv=a' }, (release) => (release < 19 ? 'c' : 'a')],
  [
    'ansible.cfg names the ignored extensions',
    {
      'ansible.cfg': '[defaults]\ninventory_ignore_extensions = .old, .yaml',
      'inv/m.txt': '[web:vars]\nv=a',
      'inv/z.yaml': inGroup(B),
    },
    'a',
  ],
].map(([title, files, picked]) => [title, { ...site(`{${pick('v')}}`), ...files }, picked]);

const over = (loop, more) => site(`{include_tasks: each.yml, ${loop}}`, more);
const each = (task) => ({ 'each.yml': `- {${task}}` });

const OF_LOOPS = [
  ['the item is seen in the included file', { ...over('loop: [a, b]'), ...each(pick('item')) }, 'a b'],
  ['with_items flattens', { ...over('with_items: [[a], b]'), ...each(pick('item')) }, 'a b'],
  ['with_dict', { ...over('with_dict: {a: 1, b: 2}'), ...each(pick('item.key')) }, 'a b'],
  [
    'the list is a variable',
    { ...over('loop: "{{ l }}"', 'vars: {l: [{n: a}, {n: b}]},'), ...each(pick('item.n')) },
    'a b',
  ],
  ['loop_var', { ...over('loop: [a, b], loop_control: {loop_var: v}'), ...each(pick('v')) }, 'a b'],
  ['index_var', { ...over('loop: [a, b], loop_control: {index_var: i}'), ...each(pick('i ~ item')) }, '0a 1b'],
  ["an include's own index_var", site(`{${pick('i ~ item')}, loop: [a, b], loop_control: {index_var: i}}`), '0a 1b'],
  ["through the include's vars", { ...over('loop: [a, b], vars: {v: "{{ item }}"}'), ...each(pick('v')) }, 'a b'],
  [
    'two includes down',
    { ...over('loop: [a, b]'), ...each('block: [import_tasks: in.yml]'), 'in.yml': `- ${pick('item')}` },
    'a b',
  ],
  [
    'two loops',
    {
      ...over("loop: ['0', '1'], loop_control: {loop_var: o}"),
      ...each('include_tasks: in.yml, loop: [a, b]'),
      'in.yml': `- ${pick('o ~ item')}`,
    },
    '0a 0b 1a 1b',
  ],
  [
    'a loop over a part of the outer item',
    {
      ...over("loop: [{n: '0', l: [a]}, {n: '1', l: [b]}], loop_control: {loop_var: o}"),
      ...each(`${pick('o.n ~ item')}, loop: "{{ o.l }}"`),
    },
    '0a 1b',
  ],
  [
    'the inner loop hides the outer one',
    { ...over('loop: [a]'), ...each('include_tasks: in.yml, loop: [b]'), 'in.yml': `- ${pick('item')}` },
    'b',
  ],
  [
    "an inner include's vars hide it",
    { ...over('loop: [a]'), ...each('include_tasks: in.yml, vars: {item: b}'), 'in.yml': `- ${pick('item')}` },
    'b',
  ],
  [
    'set_fact does not hide it',
    { ...over('loop: [a], loop_control: {loop_var: v}'), 'each.yml': `- set_fact: {v: b}\n- ${pick('v')}` },
    'a',
  ],
  [
    'an item is filled in where the loop is',
    {
      ...over('loop: [{n: "{{ v }}"}]', 'vars: {v: a},'),
      ...each('include_tasks: in.yml, vars: {v: b}'),
      'in.yml': `- ${pick('item.n')}`,
    },
    'a',
  ],
  [
    'two callers with their own lists',
    { ...site('{include_tasks: each.yml, loop: [a]}, {include_tasks: each.yml, loop: [b]}'), ...each(pick('item')) },
    'a b',
  ],
  [
    'a loop over include_role',
    { ...site('{include_role: {name: r}, loop: [a, b]}'), ...role('r', pick('item')) },
    'a b',
  ],
  [
    'and over one with tasks_from',
    {
      ...site('{include_role: {name: r, tasks_from: t}, loop: [a, b]}'),
      ...role('r', 'ping: '),
      'roles/r/tasks/t.yml': `- ${pick('item')}`,
    },
    'a b',
  ],
  [
    'a role that the item names sees only that item',
    {
      ...over('loop: [a, b]'),
      ...each('include_role: {name: "{{ item }}"}'),
      ...role('a', pick("'0' ~ item")),
      ...role('b', pick("'1' ~ item")),
    },
    '0a 1b',
  ],
];

/** A title, the files, and the files that are picked, or a function of the release's minor number that gives them. */
export const PICKING = [...OF_HOSTS, ...OF_LOOPS].map(([title, files, picked]) => ({
  title,
  files: { ...PICKED, 'inv/hosts': '[web]\nh.md ansible_connection=local\n[all:vars]\nv=c', ...files },
  pickedOn: (release) => (typeof picked === 'string' ? picked : picked(Number(release.split('.')[1]))).split(' '),
}));

/** The files that a scan says are picked, with `?` after one that is only possible. */
export const pickedIn = ({ graph }) =>
  [
    ...new Set(
      graph
        .mapEdges((_, { kind, possible }, __, target) =>
          kind === 'include_tasks' && /pick_/.test(target) ? /pick_(\w+)/.exec(target)[1] + (possible ? '?' : '') : [],
        )
        .flat(),
    ),
  ].sort();
