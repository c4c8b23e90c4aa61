import deprecatedModule from './correctness/deprecated-module.js';
import invalidChoice from './correctness/invalid-choice.js';
import invalidContent from './correctness/invalid-content.js';
import missingHandler from './correctness/missing-handler.js';
import missingInclude from './correctness/missing-include.js';
import missingRequiredOption from './correctness/missing-required-option.js';
import removedModule from './correctness/removed-module.js';
import unknownDefaultsGroup from './correctness/unknown-defaults-group.js';
import unknownOption from './correctness/unknown-option.js';
import unresolvedModule from './correctness/unresolved-module.js';
import unresolvedRole from './correctness/unresolved-role.js';
import type { BuiltinRule } from './define-rule.js';
import queryFactsMissing from './queries/query-facts-missing.js';
import queryFalseNode from './queries/query-false-node.js';
import queryFileInvalid from './queries/query-file-invalid.js';
import queryFileMisplaced from './queries/query-file-misplaced.js';
import queryIdentityMissing from './queries/query-identity-missing.js';
import queryIdentityNull from './queries/query-identity-null.js';
import queryIdentityShared from './queries/query-identity-shared.js';
import queryIdentitySplit from './queries/query-identity-split.js';
import queryIdentityUnstable from './queries/query-identity-unstable.js';
import queryKeyInvalid from './queries/query-key-invalid.js';
import queryKeyNeverReported from './queries/query-key-never-reported.js';
import queryKeyUnknown from './queries/query-key-unknown.js';
import queryNameCollision from './queries/query-name-collision.js';
import queryNameMissing from './queries/query-name-missing.js';
import queryNameUnstable from './queries/query-name-unstable.js';
import queryNeedsNewJq from './queries/query-needs-new-jq.js';
import queryNestedFact from './queries/query-nested-fact.js';
import queryNodesRenamed from './queries/query-nodes-renamed.js';
import queryNoOutput from './queries/query-no-output.js';
import queryNotObject from './queries/query-not-object.js';
import queryRuntimeError from './queries/query-runtime-error.js';
import querySyntax from './queries/query-syntax.js';
import queryTaxonomy from './queries/query-taxonomy.js';
import queryVersionStale from './queries/query-version-stale.js';
import downloadAndRun from './risk/download-and-run.js';
import inboundTransfer from './risk/inbound-transfer.js';
import openFileMode from './risk/open-file-mode.js';
import outboundTransfer from './risk/outbound-transfer.js';
import parameterisedCommand from './risk/parameterised-command.js';
import parameterisedFileChange from './risk/parameterised-file-change.js';
import parameterisedInclude from './risk/parameterised-include.js';
import parameterisedPackage from './risk/parameterised-package.js';
import privilegeEscalation from './risk/privilege-escalation.js';
import recursiveDelete from './risk/recursive-delete.js';
import signingKeyChange from './risk/signing-key-change.js';
import unlistedDownloadHost from './risk/unlisted-download-host.js';
import unverifiedPackage from './risk/unverified-package.js';
import commandWithoutChangedWhen from './style/command-without-changed-when.js';
import crossRoleHandler from './style/cross-role-handler.js';
import externalRole from './style/external-role.js';
import nonBuiltinModule from './style/non-builtin-module.js';
import roleWithoutMetadata from './style/role-without-metadata.js';
import shellInsteadOfCommand from './style/shell-instead-of-command.js';
import shortModuleName from './style/short-module-name.js';
import unnamedTask from './style/unnamed-task.js';
import needlessIncludeVars from './variables/needless-include-vars.js';
import needlessSetFact from './variables/needless-set-fact.js';
import shadowedVariable from './variables/shadowed-variable.js';
import unconditionalOverride from './variables/unconditional-override.js';
import undefinedVariable from './variables/undefined-variable.js';
import unusedVariable from './variables/unused-variable.js';

export const BUILTIN_RULES: readonly BuiltinRule[] = [
  queryFactsMissing,
  queryFalseNode,
  queryFileInvalid,
  queryFileMisplaced,
  queryIdentityMissing,
  queryIdentityNull,
  queryIdentityShared,
  queryIdentitySplit,
  queryIdentityUnstable,
  queryKeyInvalid,
  queryKeyNeverReported,
  queryKeyUnknown,
  queryNameCollision,
  queryNameMissing,
  queryNameUnstable,
  queryNeedsNewJq,
  queryNestedFact,
  queryNodesRenamed,
  queryNoOutput,
  queryNotObject,
  queryRuntimeError,
  querySyntax,
  queryTaxonomy,
  queryVersionStale,
  deprecatedModule,
  invalidChoice,
  invalidContent,
  missingHandler,
  missingInclude,
  missingRequiredOption,
  removedModule,
  unknownDefaultsGroup,
  unknownOption,
  unresolvedModule,
  unresolvedRole,
  needlessIncludeVars,
  needlessSetFact,
  shadowedVariable,
  unconditionalOverride,
  undefinedVariable,
  unusedVariable,
  downloadAndRun,
  inboundTransfer,
  openFileMode,
  outboundTransfer,
  parameterisedCommand,
  parameterisedFileChange,
  parameterisedInclude,
  parameterisedPackage,
  privilegeEscalation,
  recursiveDelete,
  signingKeyChange,
  unlistedDownloadHost,
  unverifiedPackage,
  commandWithoutChangedWhen,
  crossRoleHandler,
  externalRole,
  nonBuiltinModule,
  roleWithoutMetadata,
  shellInsteadOfCommand,
  shortModuleName,
  unnamedTask,
];
