import { UNKNOWN, type InferredShape } from './inferred-shape.js';

/** The keys that a PowerShell module and its utilities set on `$module.Result`. */
export function resultOfPowerShell(source: string): InferredShape | undefined {
  const code = source.replace(/<#[^]*?#>|^\s*#.*/gm, '');
  const uses = [...code.matchAll(/\$\w*module\.Result\b(?:\.([a-z_]\w*)\b(?!\()|\[["'](\w+)["']\])?/gi)].map(
    ([, dotted, quoted]) => dotted ?? quoted,
  );
  const keys = uses.filter((key) => key !== undefined);
  if (keys.length === 0) return undefined;
  const isClosed = keys.length === uses.length && !/\bExit-Json\b/i.test(code);
  return { kind: 'dict', isClosed, fields: Object.fromEntries(keys.map((key) => [key, UNKNOWN])) };
}
