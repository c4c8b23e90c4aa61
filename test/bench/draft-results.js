// Results to judge a draft on. None of the drafter's code has a part in them.
import { parse } from 'yaml';

let made = 0;
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Samples often give every field one value, which would hide a wrong choice among them. */
function distinct(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(distinct);
  if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, distinct(each)]));
  return value === 'string' || value === '' || value === 0 ? `value${1000 + made++}` : value;
}

function sampleOf(name, sample) {
  let value = sample;
  try {
    if (typeof sample === 'string' && /^\s*[[{]/.test(sample))
      value = parse(sample.trim().replace(/,$/, ''), { logLevel: 'error', uniqueKeys: false });
  } catch {
    return undefined;
  }
  return distinct(isObject(value) && typeof value[name] === 'object' ? value[name] : value);
}

function valueOf(name, { type, sample, contains }) {
  const given = sampleOf(name, sample);
  if (!contains) return given ?? (/^(dict|list|complex)/.test(type) ? {} : `value${1000 + made++}`);
  const item = { ...[given].flat().find(isObject), ...objectOf(contains) };
  return type === 'list' ? [item] : item;
}

const objectOf = (specs) =>
  Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, valueOf(name, spec)]));

/** The documented result, and that with the fields that the maintainers' query reads where the docs lack them. */
export function resultsFor({ returns, options }, query, core, key) {
  const documented = objectOf(returns ?? {});
  delete documented.msg;
  const args = Object.keys(options ?? {}).map((name) => [name, `value${1000 + made++}`]);
  const base = { ...(Number(core.split('.')[1]) < 21 && { invocation: { module_args: Object.fromEntries(args) } }) };
  const code = query.replace(/#.*|"[^"\n]*"/g, '');
  const [first, ...rest] = [...code.matchAll(/\.([A-Za-z_]\w*)/g)].map(([, name]) => name);
  const ids = rest.filter((name) => /(id|^ObjectType)$/i.test(name));
  const filled = (item) => ({ ...Object.fromEntries(ids.map((name) => [name, `value${1000 + made++}`])), ...item });
  const held = [documented[first]].flat().find(isObject);
  // A query that looks under many keys says nothing of one module's, and one that reads a list may not be given a dict.
  const isTelling =
    key === 'exact' ? !Object.hasOwn(documented, first) || !Array.isArray(documented[first]) : held && rest.length < 20;
  const read = isTelling ? [{ [first]: filled(held) }, { [first]: [filled(held)] }] : [];
  const listed = Object.entries(documented).map(([name, value]) => [name, isObject(value) ? [value] : value]);
  return [documented, Object.fromEntries(listed), ...read].map((result) => ({ ...result, ...base, changed: true }));
}
