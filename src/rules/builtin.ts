import type { BuiltinRule } from './analysis.js';
import queryFileInvalid from './queries/query-file-invalid.js';
import queryFileMisplaced from './queries/query-file-misplaced.js';
import queryIdentityMissing from './queries/query-identity-missing.js';
import queryIdentityNull from './queries/query-identity-null.js';
import queryIdentitySplit from './queries/query-identity-split.js';
import queryIdentityUnstable from './queries/query-identity-unstable.js';
import queryKeyInvalid from './queries/query-key-invalid.js';
import queryKeyNeverReported from './queries/query-key-never-reported.js';
import queryKeyUnknown from './queries/query-key-unknown.js';
import queryNameCollision from './queries/query-name-collision.js';
import queryNameMissing from './queries/query-name-missing.js';
import queryNoOutput from './queries/query-no-output.js';
import queryNotObject from './queries/query-not-object.js';
import queryRuntimeError from './queries/query-runtime-error.js';
import querySyntax from './queries/query-syntax.js';
import queryTaxonomy from './queries/query-taxonomy.js';

export const BUILTIN_RULES: readonly BuiltinRule[] = [
  queryFileInvalid,
  queryFileMisplaced,
  queryIdentityMissing,
  queryIdentityNull,
  queryIdentitySplit,
  queryIdentityUnstable,
  queryKeyInvalid,
  queryKeyNeverReported,
  queryKeyUnknown,
  queryNameCollision,
  queryNameMissing,
  queryNoOutput,
  queryNotObject,
  queryRuntimeError,
  querySyntax,
  queryTaxonomy,
];
