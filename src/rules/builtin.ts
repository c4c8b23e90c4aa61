import { compareText } from '../base/order.js';
import * as correctness from './correctness/index.js';
import type { BuiltinRule } from './define-rule.js';
import * as queries from './queries/index.js';
import * as risk from './risk/index.js';
import * as style from './style/index.js';
import * as variables from './variables/index.js';

const BY_TAG = { queries, correctness, variables, risk, style };

/** A rule's folder is its tag. Within a tag the ids are ordered as in a dictionary, which passes over hyphens. */
export const BUILTIN_RULES: readonly BuiltinRule[] = Object.entries(BY_TAG).flatMap(([tag, rules]) =>
  Object.values<BuiltinRule | BuiltinRule[]>(rules)
    .flat()
    .map((rule) => ({ ...rule, tags: [tag] }))
    .sort((a, b) => compareText(a.id.replaceAll('-', ''), b.id.replaceAll('-', ''))),
);
