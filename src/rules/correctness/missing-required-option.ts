import { defineRule } from '../define-rule.js';
import { levelsOf, versioned } from './options.js';

/** Many modules fall back on an environment variable for these, though their docs call them required. */
const CONNECTION = /host|user|pass|token|secret|url|api|auth|region|server|provider|project|_key/;

export default defineRule({
  id: 'missing-required-option',
  description: 'A module is given each option that it requires',
  severity: 'error',
  tags: ['correctness'],
  on: ['task'],
  inspect(context, view, { content }) {
    const [top] = levelsOf(view);
    if (!top || top.args.has('_variable_params') || top.args.has('_raw_params')) return;
    const mayBeInEnvironment = (name: string): boolean => view.resolution.path !== null && CONNECTION.test(name);
    const missing = Object.keys(top.options).filter(
      (name) => top.options[name]?.required && !top.args.has(name) && name !== 'free_form' && !mayBeInEnvironment(name),
    );
    if (missing.length > 0 && !content.flow.callers.isUnder('module_defaults', view.task))
      context.report(`${versioned(view)} requires ${missing.join(', ')}.`);
  },
});
