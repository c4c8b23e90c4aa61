// What the drafter says, in words.
import type { DraftNote, NoDraft } from '../../queries/draft/draft.js';
import { isReal } from '../../queries/judge/trial.js';
import { faultInWords, resultInWords } from './faults.js';

const BY_HAND = 'write its query by hand';
const INJECT = 'set inject_invocation in ansible.cfg, or give an older release with --ansible-core';

/** Why a module has no draft, and the next step. It has no capital and no full stop. */
export function noDraftInWords(why: NoDraft): string {
  // Events can help only if the drafter has not had any.
  const step = why.hasRealResults ? BY_HAND : 'give the events of a real run with --events';
  switch (why.code) {
    case 'reported-as':
      return `job events name it ${why.action}`;
    case 'not-three-parts':
      return 'AWX matches only names of three parts';
    case 'not-installed':
      return 'its code is not at hand; install its collection';
    case 'catalogue':
    case 'no-node':
      return `by its name it works on ${why.code === 'catalogue' ? 'an entry of a catalogue' : 'no node'} (${why.noun}); if that is wrong, call it a resource under need: in .playgraph.yml`;
    case 'only-in-options':
      return `only the task's options name its resource; ${INJECT}`;
    case 'parents-in-options':
      return `only the task's options give the ${why.parents.join(' and ')} of a ${why.label}; ${INJECT}`;
    case 'no-identifier': {
      const what = why.whole ? `the ${why.whole} that it works on` : 'the resource itself';
      return `${why.hasRealResults ? 'its real results hold' : 'its code and docs show'} no identifier of ${what}; ${step}`;
    }
    case 'only-display-name':
      return `its result has only a display name, which may repeat or change; ${step}`;
    case 'bare-reference':
      return `it gives only the name of a ${why.label}, and no module shows what that is unique within; ${step}`;
    case 'parent-not-text':
      return `a ${why.label} is unique only within its ${why.parent}, which is not given as a text; ${step}`;
    case 'unknown-owner':
      return `its result does not say which ${why.owner} the ${why.label} belongs to; ${step}`;
    case 'lacks-identifier':
      return `it does not return the ${why.identifier} by which other modules identify a ${why.label}; ${step}`;
    case 'lacks-parent':
      return `a ${why.label} is unique only within its ${why.parent}, which it does not return; ${BY_HAND}`;
    case 'cannot-follow':
      return `it is not known to return all that the query of ${why.model} names a ${why.label} by, so one would count twice; ${step}${why.hasRealResults ? '' : `, or ${BY_HAND}`}`;
    case 'no-type':
      return `no type of the taxonomy fits it; if it should count as a node, add ${why.label} to device-types in .playgraph.yml`;
    case 'hides-failure':
      return `it gives back only the identifier that it was given, and nothing shows whether the task succeeded; ${BY_HAND}`;
    case 'counts-failure':
      return `its draft counts a real result of a task that failed; ${step}`;
    case 'merges-resources':
      return `its draft makes one node of different resources in a real result; ${step}`;
    case 'refuted': {
      const [trial] = why.fault.trials;
      if (trial && !isReal(trial)) return `its draft fails on ${resultInWords(trial)}; ${step}`;
      if (why.fault.kind === 'query-no-output') return `its draft gives no node on its real results; ${step}`;
      return `its draft fails on ${trial ? 'a real' : 'any'} result (${faultInWords(why.fault).replace(/\.$/, '')}); ${step}`;
    }
  }
}

export function noteInWords(note: DraftNote): string {
  switch (note.code) {
    case 'untyped':
      return `No type of the taxonomy fits a ${note.label}; keep this only if one should count as a node.`;
    case 'only-name':
      return 'Only a name identifies it; make sure that it is unique and never changes.';
    case 'reads-arguments':
      return "It reads the task's options, so it can't tell check mode from a real run, and from ansible-core 2.21 it needs inject_invocation.";
    case 'misses-unchanged':
      return "The identifier may only repeat the task's own, so a task that changes nothing may not count.";
    case 'local-id':
      return 'Each installation may give out the same numbers, and two resources with one number count as one node.';
    case 'counts-device':
      return `It counts the device that the option ${note.option} names, and from ansible-core 2.21 it needs inject_invocation.`;
    case 'follows':
      return `It names a ${note.label} as the query of ${note.model} does.`;
  }
}
