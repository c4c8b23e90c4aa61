export { default as needlessIncludeVars } from './needless-include-vars.js';
export { default as needlessSetFact } from './needless-set-fact.js';
export { default as shadowedVariable } from './shadowed-variable.js';
export { default as unconditionalOverride } from './unconditional-override.js';
export { default as undefinedVariable } from './undefined-variable.js';
export { default as unusedVariable } from './unused-variable.js';
