import type { Call, CallSite, Unit } from './call.js';

/**
 * A file or role as some of its callers enter it. `Calls` joins what all callers lead to, but a visit has only the calls
 * that its own callers' variables and folders give. Callers that can't be told apart share one.
 */
export interface Visit {
  readonly unit: Unit;
  readonly calls: { readonly site: CallSite; readonly call: Call; readonly visit: Visit }[];
}
