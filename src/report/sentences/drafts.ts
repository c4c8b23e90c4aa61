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
      return `job events report it as ${why.action}`;
    case 'not-three-parts':
      return 'AWX matches only names of three parts (namespace.collection.module)';
    case 'not-installed':
      return 'its code was not found; install its collection';
    case 'catalogue':
    case 'no-node':
      return `its name suggests that it works on ${why.code === 'catalogue' ? 'a catalogue entry' : 'something that is not a node'} (${why.noun}); if that is wrong, list it as resource under need: in .playgraph.yml`;
    case 'only-in-options':
      return `its code and docs show an identifier of the resource only in the task's options; ${INJECT}`;
    case 'parents-in-options':
      return `only the task's options give the ${why.parents.join(' and ')} of a ${why.label}; ${INJECT}`;
    case 'drops-option':
      return `a node's name would need the option ${why.option}, which the module removes or masks in the arguments that it returns; ${step}`;
    case 'no-identifier': {
      const what = why.whole ? `the ${why.whole} that it works on` : 'the resource itself';
      return `${why.hasRealResults ? 'its real results hold' : 'its code and docs show'} no identifier of ${what}; ${step}`;
    }
    case 'only-display-name':
      return `its result has only a display name, which may repeat or change; ${step}`;
    case 'bare-reference':
      return `it gives only the name of a ${why.label}, and no module shows in what scope that name is unique; ${step}`;
    case 'parent-not-text':
      return `a ${why.label} is unique only within its ${why.parent}, which the module does not return as a string; ${step}`;
    case 'unknown-owner':
      return `its result does not say which ${why.owner} the ${why.label} belongs to; ${step}`;
    case 'lacks-identifier':
      return `it does not return the ${why.identifier} by which other modules identify a ${why.label}; ${step}`;
    case 'lacks-parent':
      return `a ${why.label} is unique only within its ${why.parent}, which it does not return; ${BY_HAND}`;
    case 'cannot-follow':
      return `it may not return all the fields that the query for ${why.model} uses to name a ${why.label}, so the same ${why.label} could count twice; ${step}${why.hasRealResults ? '' : `, or ${BY_HAND}`}`;
    case 'no-type':
      return `no standard device type fits it; if it should count as a node, add ${why.label} to device-types in .playgraph.yml`;
    case 'hides-failure':
      return `it returns only the identifier that it was given, and nothing shows whether the task succeeded; ${BY_HAND}`;
    case 'counts-failure':
      return `the drafted query counts a node for a real task that failed; ${step}`;
    case 'merges-resources':
      return `the drafted query counts different resources in a real result as one node; ${step}`;
    case 'refuted': {
      const [trial] = why.fault.trials;
      if (trial && !isReal(trial)) return `the drafted query fails on ${resultInWords(trial)}; ${step}`;
      if (why.fault.kind === 'query-no-output')
        return `the drafted query outputs no node for the module's real results; ${step}`;
      return `the drafted query fails on ${trial ? 'a real' : 'any'} result (${faultInWords(why.fault).replace(/\.$/, '')}); ${step}`;
    }
  }
}

export function noteInWords(note: DraftNote): string {
  switch (note.code) {
    case 'untyped':
      return `No standard device type fits a ${note.label}; keep this query only if such a resource should count as a node.`;
    case 'only-name':
      return 'Only a name identifies the resource; make sure that the name is unique and never changes.';
    case 'reads-arguments':
      return "This query reads the task's options, so it can't tell check mode from a real run. On ansible-core 2.21 and later it needs the inject_invocation setting.";
    case 'misses-unchanged':
      return 'The module may only echo the identifier that the task gave it, so a task that changes nothing may not be counted.';
    case 'local-id':
      return 'Separate installations of the platform may use the same ids, and two resources with the same id count as one node.';
    case 'counts-device':
      return `This query counts the device that the option ${note.option} names. On ansible-core 2.21 and later it needs the inject_invocation setting.`;
    case 'follows':
      return `This query names a ${note.label} in the same way as the query for ${note.model}.`;
  }
}
