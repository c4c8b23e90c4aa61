// One process runs several test files and loads these helpers once, so a hook of theirs would serve only the first.
const undos = [];

/** Has something undone when the current test file ends. */
export const afterFile = (undo) => void undos.push(undo);

export async function endFile() {
  for (const undo of undos.splice(0).reverse()) await undo();
}
