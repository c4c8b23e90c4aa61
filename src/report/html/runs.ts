// The page's script uses this too.

/** Indexes as pairs of a first one and a length. A file's tasks are neighbours, so a playbook's need few pairs. */
export type Runs = readonly number[];

export function runsOf(indexes: Iterable<number>): Runs {
  const runs: number[] = [];
  let [next, length] = [-1, 0];
  for (const index of [...indexes].sort((a, b) => a - b)) {
    if (index === next) runs[runs.length - 1] = ++length;
    else runs.push(index, (length = 1));
    next = index + 1;
  }
  return runs;
}

export function itemsIn<T>(runs: Runs, all: readonly T[]): T[] {
  const items: T[] = [];
  for (let pair = 0; pair < runs.length; pair += 2) {
    const [first = 0, length = 0] = [runs[pair], runs[pair + 1]];
    for (let index = first; index < first + length; index++) items.push(all[index] as T);
  }
  return items;
}
