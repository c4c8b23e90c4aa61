// Each function turns a flag's text into its value. Commander also passes the value so far, for a flag that repeats.
import { InvalidArgumentError } from 'commander';

type Pairs = Readonly<Record<string, string>>;

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  const [, digits, unit = ''] = /^([1-9]\d*)(?:([KMG])i?B?)?$/i.exec(text) ?? [];
  if (!digits) throw new InvalidArgumentError('Give a whole number above 0, such as 500 or 64M.');
  return Number(digits) * 1024 ** (unit === '' ? 0 : 'KMG'.indexOf(unit.toUpperCase()) + 1);
}

export function seconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Give a number of seconds above 0.');
  return Number(text);
}

export function tags(text: string, earlier: string[] = []): string[] {
  if (!/[^\s,]/.test(text)) throw new InvalidArgumentError('Give a tag, or several with commas between them.');
  return [...earlier, text];
}

export function jobIds(text: string, earlier: number[] = []): number[] {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("Give a job's number.");
  return [...earlier, Number(text)];
}

export function namedPaths(text: string, earlier: Pairs = {}): Pairs {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (name === undefined || path === undefined) throw new InvalidArgumentError('Give a name, then =, then a path.');
  if (Object.hasOwn(earlier, name) && earlier[name] !== path)
    throw new InvalidArgumentError('That name has a path already.');
  return { ...earlier, [name]: path };
}
