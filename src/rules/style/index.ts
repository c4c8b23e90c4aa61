export { default as commandWithoutChangedWhen } from './command-without-changed-when.js';
export { default as crossRoleHandler } from './cross-role-handler.js';
export { default as externalRole } from './external-role.js';
export { default as nonBuiltinModule } from './non-builtin-module.js';
export { default as roleWithoutMetadata } from './role-without-metadata.js';
export { default as shellInsteadOfCommand } from './shell-instead-of-command.js';
export { default as shortModuleName } from './short-module-name.js';
export { default as unnamedTask } from './unnamed-task.js';
