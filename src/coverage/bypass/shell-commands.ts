/** Words after which a command starts. */
const LEADS =
  /^(if|then|else|elif|do|while|until|!|\{|time|exec|command|nohup|sudo|env|xargs|timeout|watch|nice|(ba|z)?sh|\w+=.*)$/s;
const BREAK = /^(\$\(|[\n;|&()`])$/;
/** What is open at the end runs to the end, so that nothing is read twice. */
const PIECE = /\{%[^]*?(?:%\}|$)|\{\{[^]*?(?:\}\}|$)|\\[^]|<<<|<<-? *["']?\w+["']?|\$\(|[\w./=-]+|[^]/y;
const DEEPEST = 3;
/** The token for a `<<`, and the start of the one that holds the text of its here-document. */
const [OPENS_DOCUMENT, DOCUMENT] = ['<<', '<<\n'];

export interface Command {
  /** From the program on. */
  readonly words: string[];
  /** The text of its here-document. */
  input?: string;
  /** The command whose output it reads. */
  readonly upstream?: Command;
}

/** A script's words with their quotes, and the breaks between its commands. Comments are left out. */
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
    if (piece.length > 2 && !/^(\{%|<<(?!<))/.test(piece)) {
      word += piece;
      continue;
    }
    if (piece === quote) quote = '';
    else if (!quote && /^["']$/.test(piece)) quote = piece;
    if (!quote && !word && piece === '#') skipTo(/.*/y);
    else if (quote || !(BREAK.test(piece) || /^(\s|\\\s|\{%|<<)/.test(piece))) word += piece;
    else {
      if (word) yield word;
      word = '';
      if (BREAK.test(piece)) yield piece;
      if (piece.startsWith('<<')) {
        endOfDocument = /\w+/.exec(piece)?.[0] ?? '';
        yield OPENS_DOCUMENT;
      }
      if (piece !== '\n' || !endOfDocument) continue;
      const start = at;
      skipTo(new RegExp(`^[ \\t]*${endOfDocument}[ \\t]*$`, 'gm'));
      yield DOCUMENT + script.slice(start, at);
      endOfDocument = '';
    }
  }
  if (word) yield word;
}

/** The commands in a script. Quoted text is none, unless a shell is given it. */
export function commandsIn(script: string, depth = 0): Command[] {
  let command: Command = { words: [] };
  let reader = command;
  const commands = [command];
  const inner: Command[][] = [];
  let [isAfterLead, isUser] = [false, false];
  for (const token of tokensIn(script)) {
    if (token === OPENS_DOCUMENT) reader = command;
    if (token.startsWith(DOCUMENT)) reader.input = token.slice(DOCUMENT.length);
    if (token === OPENS_DOCUMENT || token.startsWith(DOCUMENT)) continue;
    const { words } = command;
    if (BREAK.test(token)) {
      // A pipe at the end of a line goes on in the next.
      if (token === '\n' && words.length === 0 && command.upstream) continue;
      commands.push((command = { words: [], upstream: token === '|' ? command : undefined }));
      [isAfterLead, isUser] = [false, false];
      continue;
    }
    const word = token.replace(/^(["'])([^]*)\1$/, '$2');
    const isScript =
      words.length === 0 && isAfterLead && word !== token && word.replace(/\{\{.*?(\}\}|$)/gs, '').includes(' ');
    const substitution = /^[^'"]*"/.test(token) ? token.indexOf('$(') : -1;
    if (depth < DEEPEST && (isScript || substitution >= 0))
      inner.push(commandsIn(isScript ? word : token.slice(substitution), depth + 1));
    if (words.length === 0 && (isUser || LEADS.test(word) || (isAfterLead && /^-|^\d+\w?$|^\{\}$/.test(word)))) {
      isAfterLead = true;
      // In `sudo -u name` the name is not the program.
      isUser = word === '-u' || word === '--user';
    } else if (!isScript) words.push(word);
  }
  return [...commands, ...inner.flat()].filter(({ words }) => words.length > 0);
}

/** `{{ bin_dir }}/kubectl`, `kubectl.exe` and `{{ kubectl_bin }}` all name kubectl. */
export function programOf(word: string): string {
  const variable = /^\{\{\s*(?:\w+?_)??([a-z]+)(?:_(?:bin|binary|cmd|command|cli|path|exe|executable))?\s*\}\}$/.exec(
    word,
  )?.[1];
  if (variable === 'openshift') return word.includes('openshift_cli') ? 'oc' : variable;
  if (variable === 'compose' && word.includes('docker_compose')) return 'docker-compose';
  return variable ?? word.replace(/^[^]*[/\\]|\.(exe|sh)$/gi, '').toLowerCase();
}
