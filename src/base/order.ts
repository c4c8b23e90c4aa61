/** Orders text without the machine's locale, so that equal input gives equal bytes anywhere. */
export function compareText(a: string, b: string): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}
