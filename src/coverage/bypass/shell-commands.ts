/** Words after which a command starts. */
const LEADS =
  /^(if|then|else|elif|do|while|until|!|\{|time|exec|command|nohup|sudo|env|xargs|timeout|watch|nice|(ba|z)?sh|\w+=.*)$/s;
const BREAK = /^(\$\(|[\n;|&()`])$/;
/** What is open at the end runs to the end, so that nothing is read twice. */
const PIECE = /\{%[^]*?(?:%\}|$)|\{\{[^]*?(?:\}\}|$)|\\[^]|<<-? *["']?\w+["']?|\$\(|[\w./=-]+|[^]/y;
const DEEPEST = 3;

/** A script's words with their quotes, and the breaks between its commands. Comments and here-documents are left out. */
function* tokensIn(script: string): Generator<string> {
  let [at, word, quote, endOfDocument] = [0, '', '', ''];
  const skipTo = (pattern: RegExp): void => {
    pattern.lastIndex = at;
    at = pattern.test(script) ? pattern.lastIndex : script.length;
  };
  while (at < script.length) {
    PIECE.lastIndex = at;
    const piece = PIECE.exec(script)?.[0] ?? ' ';
    at += piece.length;
    if (piece.length > 2 && !/^(\{%|<<)/.test(piece)) {
      word += piece;
      continue;
    }
    if (piece === quote) quote = '';
    else if (!quote && /^["']$/.test(piece)) quote = piece;
    if (!quote && !word && piece === '#') skipTo(/.*/y);
    else if (quote || !(BREAK.test(piece) || /^(\s|\\\n|\{%|<<)/.test(piece))) word += piece;
    else {
      if (word) yield word;
      word = '';
      if (BREAK.test(piece)) yield piece;
      if (piece.startsWith('<<')) endOfDocument = /\w+/.exec(piece)?.[0] ?? '';
      if (piece !== '\n' || !endOfDocument) continue;
      skipTo(new RegExp(`^[ \\t]*${endOfDocument}[ \\t]*$`, 'gm'));
      endOfDocument = '';
    }
  }
  if (word) yield word;
}

/** The commands in a script, each as its words from the program on. Quoted text is none, unless a shell is given it. */
export function commandsIn(script: string, depth = 0): string[][] {
  const commands: string[][] = [[]];
  const inner: string[][][] = [];
  let isAfterLead = false;
  for (const token of tokensIn(script)) {
    if (BREAK.test(token)) {
      commands.push([]);
      isAfterLead = false;
      continue;
    }
    const words = commands.at(-1) as string[];
    const word = token.replace(/^(["'])([^]*)\1$/, '$2');
    const isScript =
      words.length === 0 && isAfterLead && word !== token && word.replace(/\{\{.*?(\}\}|$)/gs, '').includes(' ');
    const substitution = /^[^'"]*"/.test(token) ? token.indexOf('$(') : -1;
    if (depth < DEEPEST && (isScript || substitution >= 0))
      inner.push(commandsIn(isScript ? word : token.slice(substitution), depth + 1));
    if (words.length === 0 && (LEADS.test(word) || (isAfterLead && /^-|^\d+\w?$|^\{\}$/.test(word))))
      isAfterLead = true;
    else if (!isScript) words.push(word);
  }
  return [...commands, ...inner.flat()].filter((words) => words.length > 0);
}
