import type { Use } from '../module-status.js';
import type { Choice, CoverContext } from './choice.js';
import { chooseQuery } from './choose-query.js';
import { reviewCommitted, reviewSwitchedOff, reviewUsers } from './review-written.js';

/** A choice with the module that it is for, and all that it was made with. */
export interface ModuleChoice extends Choice {
  readonly use: Use;
  readonly context: CoverContext;
}

export async function chooseFor(context: CoverContext, use: Use): Promise<ModuleChoice> {
  return { ...(await choose(context, use)), use, context };
}

function choose(context: CoverContext, { resolution }: Use): Promise<Choice> {
  const key = resolution.reportedAs ?? '';
  const written = context.earlier.get(key);
  if (context.standing.usersEntry(key)) return reviewUsers(context, resolution);
  if (!written) return chooseQuery(context, resolution);
  return written.program
    ? reviewCommitted(context, resolution, written)
    : reviewSwitchedOff(context, resolution, written);
}
