/** Orders text without the machine's locale, so that equal input gives equal bytes anywhere. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
