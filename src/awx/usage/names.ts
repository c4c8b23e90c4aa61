// metrics-utility reads the nodes' names with pandas, which takes some texts for something else than text.

const MISSING = new Set(
  '|#N/A|#N/A N/A|#NA|-1.#IND|-1.#QNAN|-NaN|-nan|1.#IND|1.#QNAN|<NA>|N/A|NA|NULL|NaN|None|n/a|nan|null'.split('|'),
);

/** Whether the usage report reads a name as no value at all, and so counts no node for it. */
export const isReadAsMissing = (name: string): boolean => MISSING.has(name);

/** Whether the report reads a name as a number when its file holds only such names, and as text otherwise. */
export const looksLikeNumber = (name: string): boolean => /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(name);
