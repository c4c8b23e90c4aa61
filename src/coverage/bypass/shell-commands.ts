/** Words after which a command starts. */
const LEADS =
  /^(if|then|else|elif|do|while|until|!|\{|time|exec|command|nohup|sudo|env|xargs|timeout|watch|nice|(ba|z)?sh|\w+=.*)$/s;
const TOKEN =
  /\{[%#][^]*?[%#]\}|#.*|\\\n|<<-?\s*["']?\w+["']?|\$\(|[\n;|&()`]|(?:\{\{[^]*?\}\}|"(?:\\[^]|\{\{[^]*?\}\}|[^"\\])*"|'[^']*'|\\.|\$(?!\()|[^\s;|&()`$\\"'])+/g;
const DEEPEST = 3;

/** The commands in a script, each as its words from the program on. Quoted text, comments and here-documents are none. */
export function commandsIn(script: string, depth = 0): string[][] {
  const commands: string[][] = [[]];
  const inner: string[][] = [];
  const tokens = new RegExp(TOKEN);
  let [endOfDocument, isAfterLead] = ['', false];
  for (let match = tokens.exec(script); match; match = tokens.exec(script)) {
    const [token] = match;
    const words = commands.at(-1) as string[];
    if (token.startsWith('<<')) endOfDocument = /\w+/.exec(token)?.[0] ?? '';
    else if (/^(\$\(|[\n;|&()`])$/.test(token)) {
      commands.push([]);
      isAfterLead = false;
      if (token !== '\n' || !endOfDocument) continue;
      const end = new RegExp(`^[ \\t]*${endOfDocument}[ \\t]*$`, 'gm');
      end.lastIndex = tokens.lastIndex;
      tokens.lastIndex = end.test(script) ? end.lastIndex : script.length;
      endOfDocument = '';
    } else if (!/^(\{[%#]|#|\\\n)/.test(token)) {
      const word = token.replace(/^(["'])([^]*)\1$/, '$2');
      const isScript =
        words.length === 0 && isAfterLead && word !== token && / /.test(word.replace(/\{\{.*?\}\}/g, ''));
      const nested = isScript ? word : /^[^']*?"[^]*?\$\(([^]*)/.exec(token)?.[1];
      if (nested && depth < DEEPEST) inner.push(...commandsIn(nested, depth + 1));
      if (words.length === 0 && (LEADS.test(word) || (isAfterLead && /^-|^\d+\w?$|^\{\}$/.test(word))))
        isAfterLead = true;
      else if (!isScript) words.push(word);
    }
  }
  return [...commands, ...inner].filter((words) => words.length > 0);
}
