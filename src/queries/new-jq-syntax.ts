import { jqTokensOf } from './jq-tokens.js';

/** Before jq 1.8 an object's value is a pipeline of terms, with no operator or keyword outside parentheses. */
const NO_TERM = /^(\/\/|[-+*/%<>=]|[!<>=|+*/%-]=|and|or|if|try|reduce|foreach|as)$/;

/** What only jq 1.8 compiles, in words. */
export function newSyntaxIn(program: string): string | undefined {
  const tokens = jqTokensOf(program);
  const defined = new Set(tokens.filter((_, at) => tokens[at - 1]?.text === 'def').map(({ text }) => text));
  const [opened, isValue]: [string[], boolean[]] = [[], []];
  for (const [index, { text, depth }] of tokens.entries()) {
    const [before = '', after] = [tokens[index - 1]?.text, tokens[index + 1]?.text];

    const isCall = !/^[{,]$/.test(before) || opened[depth - 1] !== '{';
    if (
      isCall &&
      !defined.has(text) &&
      (/^([lr]?trim|trimstr|toboolean)$/.test(text) || (/^(add|skip)$/.test(text) && after === '('))
    )
      return `${text}${after === '(' ? '(…)' : ''}, which came with 1.8`;
    if (opened[depth - 1] === '{' && /^[:,]$/.test(text)) isValue[depth] = text === ':';
    const isSign = text === '-' && /^[:|]$/.test(before);
    if (opened[depth - 1] === '{' && isValue[depth] && NO_TERM.test(text) && !isSign)
      return `${text} in an object's value; put that value in parentheses`;
    if (/^[([{]$|\\\($/.test(text)) [opened[depth], isValue[depth + 1]] = [text, false];
  }
  return undefined;
}
