import { defineRule } from '../define-rule.js';

/** A variable may hold any of these too. */
const NEEDS_SHELL =
  /[|&;<>$`*?~(){}[\]\n#]|^(\w+=|(cd|source|\.|export|set|command|type|ulimit|umask|exit|eval|exec|alias|hash)\s)/;

export default defineRule({
  id: 'shell-instead-of-command',
  description: 'shell is used only where a shell is needed',
  severity: 'warning',
  on: ['task'],
  inspect(context, view) {
    const { command = '' } = view;
    if (view.module === 'shell' && command !== '' && !view.args.has('executable') && !NEEDS_SHELL.test(command.trim()))
      context.report('This needs no shell. Use ansible.builtin.command.');
  },
});
