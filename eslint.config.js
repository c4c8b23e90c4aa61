import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

// Data flows down this list: a folder imports only from those before it.
const STAGES = [
  'base',
  'source',
  'yaml',
  'jinja',
  'content',
  'catalog',
  'variables',
  'project',
  'calls',
  'graph',
  'awx',
  'queries',
  // The words for what the judge and the chooser find, which statuses, losses and findings all quote.
  'report/sentences',
  'coverage',
  'rules',
  'report',
  'api',
  'index',
  'cli',
];

function laterThan(stage, position) {
  const later = STAGES.slice(position + 1).map((each) => {
    const early = STAGES.slice(0, position + 1).find((folder) => folder.startsWith(`${each}/`));
    return early ? `${each}(?!${early.slice(each.length)})` : each;
  });
  return `^${stage === 'index' ? '\\./' : '(\\.\\./)+'}(${later.join('|')})(/|\\.js$)`;
}

// The last entry that matches a file holds, so a subfolder comes after its parent.
const importsOnlyEarlierStages = STAGES.slice(0, -1)
  .map((stage, position) => ({
    files: [`src/${stage}/**/*.ts`, `src/${stage}.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: laterThan(stage, position), message: `${stage} may import only from the stages before it.` },
          ],
        },
      ],
    },
  }))
  .reverse();

export default ts.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { 'no-nested-ternary': 'error' },
  },
  importsOnlyEarlierStages,
);
