// The view lives in the address, so that a link can be shared.
export const state = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

export function linkTo(values: Record<string, string>): string {
  return `#${new URLSearchParams(values).toString()}`;
}

/** Changes the address without a new entry in the history, and without drawing the view again. */
export function remember(values: Record<string, string | readonly string[]>): void {
  const next = state();
  for (const [key, value] of Object.entries(values)) {
    next.delete(key);
    for (const each of [value].flat().filter(Boolean)) next.append(key, each);
  }
  history.replaceState(null, '', `#${next.toString()}`);
}
