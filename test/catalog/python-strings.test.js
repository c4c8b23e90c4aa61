import { expect, test } from 'vitest';
import { stringConstants } from '../../src/catalog/modules/python-strings.js';

test('Python constants are found by scanning', () => {
  const source = `# A = 'comment'\nEXAMPLES = '''\nRETURN = "inner"\n'''\nRETURN: str = (\n  'a\\n'  # first\n  r'b\\n'\n)\nC = other()\n`;
  expect(Object.fromEntries(stringConstants(source))).toEqual({ EXAMPLES: '\nRETURN = "inner"\n', RETURN: 'a\nb\\n' });
});
