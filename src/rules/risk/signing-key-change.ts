import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'signing-key-change',
  description: 'Each change of the keys that packages are trusted by is listed',
  severity: 'warning',
  on: ['task'],
  inspect(context, view) {
    const isKeyring = /^\/(etc\/apt\/(trusted\.gpg|keyrings\/)|usr\/share\/keyrings\/|etc\/pki\/rpm-gpg\/)/.test(
      view.text('dest'),
    );
    const isCommand = /\bapt-key\s+(add|adv|del)|\brpm\s+--import/.test(view.command ?? '');
    if (view.is(/^(apt|rpm|pacman)_key$/) || isKeyring || isCommand)
      context.report('This changes the keys that packages are trusted by.');
  },
});
