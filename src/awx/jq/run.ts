import '../../base/disposal.js';
import { isObject, type Json } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import { parseExactly, stringifyExactly } from '../exact-json.js';
import { JqThread } from './thread.js';

/**
 * What a program made of one input. An `endless` one hit the limit on time or output. With `tooLarge` the input was more
 * than this jq can hold, which says nothing of AWX's.
 */
export type JqOutcome =
  | { readonly outputs: readonly Json[] }
  | { readonly error: string; readonly endless?: boolean; readonly tooLarge?: boolean };

interface CompileError {
  readonly message: string;
  /** Where in the program. */
  readonly offset: number;
}

/** Stands for an entry that is no mapping, or whose `query` is no text. AWX raises on it as on a syntax error. */
export const NO_PROGRAM = '\0';

const MOST_OUTPUTS = 100_000;
const ENDLESS: JqOutcome = { error: 'it did not finish within the limits on time and output', endless: true };

/** jq's memory is 256 MB, and holds some megabytes of JSON. */
const LARGE = 2 ** 20;
const TOO_LARGE: JqOutcome = { error: "the result is too large for playgraph's jq", tooLarge: true };

/** Compiles and runs programs as AWX does. */
export class Jq {
  readonly #thread = new JqThread();
  readonly #compiled = new Map<string, Promise<CompileError | undefined>>();
  readonly #endless = new Set<string>();

  compile(program: string): Promise<CompileError | undefined> {
    return remember(this.#compiled, program, async () => {
      if (program === NO_PROGRAM) return { message: 'its entry has no text under the key query', offset: 0 };
      // With no input the program is compiled but never run.
      const { exitCode, stderr } = (await this.#thread.call({ program, input: '' })) ?? {
        exitCode: 1,
        stderr: 'it is too complex',
      };
      if (exitCode === 0) return undefined;
      const [, message = stderr.trim(), line = '1', column = '1'] =
        /^jq: error: (.*?)(?: at <top-level>, line (\d+)(?:, column (\d+))?:)?$/m.exec(stderr) ?? [];
      const before = program
        .split('\n')
        .slice(0, Number(line) - 1)
        .join('\n').length;
      return { message, offset: before + Number(column) - (line === '1' ? 2 : 0) };
    });
  }

  /** Runs a program that compiles on each JSON text, in one call, with each input's error kept apart. */
  async run(program: string, inputs: readonly string[]): Promise<JqOutcome[]> {
    if (inputs.some(({ length }) => length > LARGE)) {
      const fitting = inputs.filter(({ length }) => length <= LARGE);
      const small = (await this.run(program, fitting)).reverse();
      const outcomes: JqOutcome[] = [];
      for (const input of inputs)
        outcomes.push(input.length > LARGE ? await this.#runLarge(program, input) : (small.pop() as JqOutcome));
      return outcomes;
    }
    if (inputs.length === 0) return [];
    const reply = this.#endless.has(program)
      ? undefined
      : await this.#thread.call({ program: isolated(program), input: inputs.join('\n') });
    if (!reply) this.#endless.add(program);
    if (!reply) return inputs.map(() => ENDLESS);
    const lines = reply.stdout.split('\n').filter(Boolean);
    if (lines.length === inputs.length) return lines.map(outcomeOf);
    if (inputs.length === 1) return [{ error: reply.stderr.trim().split('\n')[0] ?? '' }];
    // jq stops at an input that it can't parse, such as one nested too deep.
    const half = inputs.length >> 1;
    return [...(await this.run(program, inputs.slice(0, half))), ...(await this.run(program, inputs.slice(half)))];
  }

  /** What does not fit is run without the large members that the program never names, if their absence changes nothing. */
  async #runLarge(program: string, input: string): Promise<JqOutcome> {
    const once = async (text: string): Promise<JqOutcome | undefined> => {
      const reply = await this.#thread.call({ program: isolated(program), input: text });
      const outcome = reply?.stdout ? outcomeOf(reply.stdout) : undefined;
      return outcome === ENDLESS ? undefined : outcome;
    };
    const whole = await once(input);
    if (whole) return whole;
    const result = parseExactly(input) as Json;
    const [without, withLess] = [0, 3].map((kept) => stringifyExactly(shrunk(result, program, kept)));
    const [first, second] = without === input ? [] : [await once(without ?? ''), await once(withLess ?? '')];
    return first && JSON.stringify(first) === JSON.stringify(second) ? first : TOO_LARGE;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#thread.close();
  }
}

/** AWX runs a query on one event at a time, so it must not see, or end, the rest of a batch. */
function isolated(program: string): string {
  const shadows =
    'def input: error("No more inputs"); def inputs: empty; def halt: break $__halt; def halt_error: error; def halt_error(_): error;';
  const quiet = 'def debug: .; def debug(_): .; def stderr: .;';
  return `try [limit(${MOST_OUTPUTS + 1}; label $__halt | ${shadows} ${quiet} (${program.trim() || '.'}\n\n))] catch {error: tostring}`;
}

/** A value in which each large member that a program does not name keeps only its first items or letters. */
function shrunk(value: Json, program: string, kept: number): Json {
  if (!isObject(value)) return value;
  const start = (item: Json): Json =>
    isObject(item) ? Object.fromEntries(Object.entries(item).slice(0, kept)) : (item as string | Json[]).slice(0, kept);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      if (JSON.stringify(item).length < LARGE / 16) return [key, item];
      return [key, program.match(/\w+/g)?.includes(key) || /\W/.test(key) ? shrunk(item, program, kept) : start(item)];
    }),
  );
}

function outcomeOf(line: string): JqOutcome {
  // jq prints a mark in place of what is nested too deep for it.
  if (line.includes('<skipped: too deep>')) return { error: 'its output is nested too deep' };
  const value = JSON.parse(line) as Json[] | { error: string };
  if (!Array.isArray(value)) return value;
  return value.length > MOST_OUTPUTS ? ENDLESS : { outputs: value };
}
