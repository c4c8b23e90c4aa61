const PLAIN = ['a', 'b', 'c', 'd'];
const ROLES = 4;
const FILES = 4;

function randomOf(seed) {
  let state = Math.imul(seed, 2654435761) >>> 0;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return { chance: (share) => next() < share, pick: (items) => items[Math.floor(next() * items.length)] };
}

/**
 * A small project with tags at every level, and some choices of tags to try on it. Each task that Ansible would name is
 * called `t1`, `t2`…, and each handler `h1`, `h2`…. A static one has only what `--list-tasks` shows: no handler or
 * `always` section, and nothing behind an include.
 */
export function taggedProject(seed, { isStatic }) {
  const { chance, pick } = randomOf(seed);
  const some = (most, make) => Array.from({ length: pick([1, 2, 3].slice(0, most)) }, make);
  const files = {};
  let count = 0;

  // In a run, Ansible fails on a template that gives a list within the list of a handler's or an include's tags.
  const templates = ['{{ one }}', 'x_{{ one }}', isStatic ? '{{ several }}' : 'a'];
  const tag = () => pick([...PLAIN, ...PLAIN, 'always', 'never', ...templates]);
  const tags = (share = 0.45) => (chance(share) ? { tags: pick([tag(), some(2, tag), some(2, tag).join(', ')]) } : {});
  const leaf = (topics) => ({
    name: `t${++count}`,
    debug: { msg: 'x' },
    ...tags(0.6),
    ...(!isStatic && chance(0.3) && { changed_when: true, notify: pick(topics) }),
  });
  const handlers = (topic, folder) => {
    const included = `${folder}/of_${topic}.yml`;
    files[included] = [{ name: `h${++count}`, debug: {}, ...tags() }];
    const path = `{{ playbook_dir }}/${included}`;
    return [
      { name: `h${++count}`, debug: {}, listen: topic, changed_when: true, notify: `after_${topic}`, ...tags() },
      { name: `h${++count}`, include_tasks: path, listen: `after_${topic}`, ...tags() },
    ];
  };

  // Each role and file calls only later ones, so nothing loops.
  const step = (role, file, topics, depth = 0) => {
    const kind = pick(['task', 'task', 'task', 'block', 'file', 'role']);
    if (kind === 'block' && depth < 2) {
      const steps = () => some(2, () => step(role, file, topics, depth + 1));
      return { block: steps(), ...(!isStatic && chance(0.3) && { always: steps() }), ...tags() };
    }
    const isDynamic = !isStatic && chance(0.6);
    const own = () => ({ ...(isDynamic && { name: `t${++count}` }), ...tags(isDynamic ? 0.8 : 0.5) });
    const apply = () => isDynamic && chance(0.5) && { apply: tags(1) };
    const verb = isDynamic ? 'include' : 'import';
    const later = (from, total) => pick(Array.from({ length: total - from }, (_, index) => from + index));
    if (kind === 'file' && file < FILES)
      return { [`${verb}_tasks`]: { file: `{{ playbook_dir }}/f${later(file, FILES)}.yml`, ...apply() }, ...own() };
    if (kind === 'role' && role < ROLES) {
      const entry = chance(0.3) && { tasks_from: 'other' };
      return { [`${verb}_role`]: { name: `r${later(role, ROLES)}`, ...entry, ...apply() }, ...own() };
    }
    return leaf(topics);
  };

  for (let index = 0; index < FILES; index++) files[`f${index}.yml`] = some(3, () => step(ROLES, index + 1, ['play']));
  for (let index = 0; index < ROLES; index++) {
    const [name, next] = [`r${index}`, index + 1];
    const steps = () => some(3, () => step(next, 0, ['play', name]));
    files[`roles/${name}/tasks/main.yml`] = steps();
    files[`roles/${name}/tasks/other.yml`] = steps();
    if (!isStatic) files[`roles/${name}/handlers/main.yml`] = handlers(name, 'extra');
    const dependencies = next < ROLES && chance(0.5) ? [{ role: `r${pick([next, ROLES - 1])}`, ...tags() }] : [];
    // A run passes over a role that has run already, which `--list-tasks` does not.
    files[`roles/${name}/meta/main.yml`] = { allow_duplicates: !isStatic, dependencies };
  }
  const play = () => ({
    hosts: 'all',
    gather_facts: false,
    vars: { one: pick(PLAIN), several: some(2, () => pick(PLAIN)) },
    ...tags(0.2),
    pre_tasks: [step(0, 0, ['play'])],
    roles: some(2, () => ({ role: `r${pick([0, 1, 2])}`, ...tags() })),
    tasks: some(3, () => step(0, 0, ['play'])),
    ...(!isStatic && { handlers: handlers('play', `extra/${++count}`) }),
  });
  files['imported.yml'] = [play()];
  files['site.yml'] = [play(), { import_playbook: 'imported.yml', ...(chance(0.5) && { tags: pick(PLAIN) }) }];

  const texts = Object.entries(files).map(([path, value]) => [path, JSON.stringify(value, null, 1)]);
  const config = chance(0.25) ? `[tags]\n${pick(['run', 'skip'])} = ${some(2, () => pick(PLAIN)).join(', ')}\n` : '';
  const asked = () => pick([...PLAIN, ...PLAIN, 'x_a', 'x_b', 'all', 'tagged', 'untagged', 'always', 'never']);
  return {
    files: { ...Object.fromEntries(texts), 'ansible.cfg': `[defaults]\n${config}` },
    requests: [
      { tags: [some(2, asked).join()], skipTags: [] },
      { tags: [], skipTags: some(2, asked) },
      { tags: some(3, asked), skipTags: [asked()] },
    ],
  };
}
