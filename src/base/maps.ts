/** The value under a key, made and stored on first use. */
export function remember<K, V>(
  map: Pick<Map<K, V>, 'get' | 'has'> & { set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const made = make();
  map.set(key, made);
  return made;
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** A function that works out its answer once for each object, and keeps it for as long as the object lives. */
export function memoized<O extends object, V>(make: (owner: O) => V): (owner: O) => V {
  const known = new WeakMap<O, V>();
  return (owner) => {
    let value = known.get(owner);
    if (value === undefined && !known.has(owner)) known.set(owner, (value = make(owner)));
    return value as V;
  };
}

/** A function that remembers each answer for as long as the object that it was asked about lives. */
export function cachedFor<O extends object, K, V>(make: (owner: O, key: K) => V): (owner: O, key: K) => V {
  const caches = new WeakMap<O, Map<K, V>>();
  return (owner, key) => {
    let cache = caches.get(owner);
    if (!cache) caches.set(owner, (cache = new Map<K, V>()));
    let value = cache.get(key);
    if (value === undefined && !cache.has(key)) cache.set(key, (value = make(owner, key)));
    return value as V;
  };
}

export function haveSameItems<T>(a: readonly T[] | undefined, b: readonly T[] | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || a.length !== b?.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

const MOST_TEXTS = 10_000;

/**
 * A function that remembers its answers for the texts that it was last asked about, whatever project they came from.
 * `make` gets V8's one copy of the text. That copy is compared with others by its address, and unlike a slice it does
 * not keep a whole file in memory.
 */
export function cachedByText<V>(make: (text: string) => V): (text: string) => V {
  const known = new Map<string, V>();
  return (text) => {
    const found = known.get(text);
    if (found !== undefined || known.has(text)) return found as V;
    if (known.size >= MOST_TEXTS) known.clear();
    const [copy = text] = Object.keys({ __proto__: null, [text]: true });
    const made = make(copy);
    known.set(copy, made);
    return made;
  };
}
