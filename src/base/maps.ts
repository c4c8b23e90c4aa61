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
  return (owner) => known.get(owner) ?? remember(known, owner, () => make(owner));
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
  return a === b || (a !== undefined && a.length === b?.length && a.every((item, index) => item === b[index]));
}
