import { remember } from '../base/maps.js';
import type { Step } from '../content/task.js';
import type { Call, CallSite } from './call.js';
import type { FilledName } from './templated-includes.js';

/** The values that templated names took under one play or entry point. `Calls` has those of all plays together. */
export interface FilledIn {
  /** The calls of each site with a templated name. Undefined stands for one that was not followed. */
  readonly calls: ReadonlyMap<CallSite, readonly (Call | undefined)[]>;
  /** A step's templated `notify`, and a handler's templated `name`. */
  readonly notify: ReadonlyMap<Step, readonly FilledName[]>;
  readonly name: ReadonlyMap<Step, readonly FilledName[]>;
}

type Note =
  | { readonly of: 'calls'; readonly site: CallSite; readonly call: Call | undefined }
  | { readonly of: 'notify' | 'name'; readonly step: Step; readonly names: readonly FilledName[] };

/** Records the values that templated names took in one walk of a file. Callers that reuse the walk share its trace. */
export class Trace {
  // Most walks fill in no name, so these are made on first use.
  #notes: Note[] | undefined;
  #below: Trace[] | undefined;

  get isEmpty(): boolean {
    return !this.#notes && !this.#below;
  }

  note(note: Note): void {
    (this.#notes ??= []).push(note);
  }

  leadsTo(other: Trace): void {
    (this.#below ??= []).push(other);
  }

  gather(): FilledIn {
    const calls = new Map<CallSite, (Call | undefined)[]>();
    const names = { notify: new Map<Step, FilledName[]>(), name: new Map<Step, FilledName[]>() };
    const traces = new Set<Trace>([this]);
    for (const trace of traces) {
      for (const other of trace.#below ?? []) traces.add(other);
      for (const note of trace.#notes ?? []) {
        if (note.of === 'calls') remember(calls, note.site, () => []).push(note.call);
        else remember(names[note.of], note.step, () => []).push(...note.names);
      }
    }
    return { calls, ...names };
  }
}
