/** git's markers, with the common ancestor's lines that the styles diff3 and zdiff3 add. */
const CONFLICT = /^<{7}(?: .*)?\n([^]*?)(?:^\|{7}(?: .*)?\n[^]*?)?^={7}\n([^]*?)^>{7}(?: .*)?(?:\n|$(?![^]))/gm;

/** A text as each side of its merge conflicts has it, ours first. A text without any is its own only side. */
export function sidesOf(text: string): string[] {
  const ours = text.replace(CONFLICT, '$1');
  return ours === text ? [text] : [ours, text.replace(CONFLICT, '$2')];
}

/** Prose with the lines of both sides. */
export const withBothSides = (text: string): string => text.replace(CONFLICT, '$1$2');
