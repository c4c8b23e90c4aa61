// What the drafter gives, as data. `report/sentences/` puts it in words.
import type { Fault } from '../judge/fault.js';
import type { QueryEvidence } from '../shipped/shipped-query.js';

/** What a maintainer should look at in a draft. A `label` is the collection's word for a kind of resource. */
export type DraftNote =
  | { readonly code: 'only-name' | 'reads-arguments' | 'misses-unchanged' | 'local-id' }
  | { readonly code: 'counts-device'; readonly option: string }
  | { readonly code: 'untyped'; readonly label: string }
  | { readonly code: 'follows'; readonly label: string; readonly model: string };

export interface Draft {
  readonly query: string;
  readonly notes: readonly DraftNote[];
  readonly evidence: QueryEvidence;
  /** Whether what it counts has a type of the taxonomy, or one that the config adds. */
  readonly isTyped: boolean;
  /** Whether it has no type and, by its name, only belongs to a node. */
  readonly isAccessory: boolean;
  /** Whether it counts what the module works on, and not something that this belongs to. */
  readonly isOfSubject: boolean;
  /** The module whose query it follows. */
  readonly model?: string;
}

/** Why a module gets no draft. */
export type NoDraft = {
  /** The module whose query a draft would have to follow, and can't. */
  readonly model?: string;
  /** Whether real results of the module were given, so that asking for some would not help. */
  readonly hasRealResults?: boolean;
} & (
  | { readonly code: 'not-three-parts' | 'not-installed' | 'only-in-options' | 'only-display-name' }
  | { readonly code: 'counts-failure' | 'hides-failure' | 'merges-resources' }
  | { readonly code: 'reported-as'; readonly action: string }
  | { readonly code: 'drops-option'; readonly option: string }
  | { readonly code: 'refuted'; readonly fault: Fault }
  | { readonly code: 'catalogue' | 'no-node'; readonly noun: string }
  /** `whole` is the node that the module works on a part of. */
  | { readonly code: 'no-identifier'; readonly whole?: string }
  | { readonly code: 'bare-reference' | 'cannot-follow' | 'no-type'; readonly label: string }
  | { readonly code: 'lacks-identifier'; readonly label: string; readonly identifier: string }
  | { readonly code: 'lacks-parent' | 'parent-not-text'; readonly label: string; readonly parent: string }
  | { readonly code: 'parents-in-options'; readonly label: string; readonly parents: readonly string[] }
  | { readonly code: 'unknown-owner'; readonly label: string; readonly owner: string }
);
