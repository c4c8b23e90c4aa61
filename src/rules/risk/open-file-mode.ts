import { asText } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';

const SETS_MODE = /^(file|copy|template|get_url|unarchive|assemble|lineinfile|blockinfile|replace|ini_file|uri)$/;

export default defineRule({
  id: 'open-file-mode',
  description: 'No file is made writable for everyone',
  severity: 'warning',
  on: ['task'],
  inspect(context, view) {
    if (!view.is(SETS_MODE)) return;
    const mode = view.args.get('mode');
    const text = asText(mode) ?? '';
    const octal = /^[0-7]{3,5}$/.test(text) ? parseInt(text, 8) : 0;
    const bits = typeof mode === 'number' ? mode : octal;
    const isOpen =
      ((bits & 0o2) !== 0 && (bits & 0o1000) === 0) || /(^|,)[ug]*[oa][ugoa]*[+=][rxX]*w(?!\w*t)/.test(text);
    if (isOpen)
      context.report(`The mode ${view.quoted(bits ? `0${bits.toString(8)}` : text)} lets everyone write.`, {
        line: view.lineOf('mode'),
      });
  },
});
