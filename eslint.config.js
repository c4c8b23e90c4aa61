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
  'coverage',
  'rules',
  'report',
  'api',
  'index',
  'cli',
];

const importsOnlyEarlierStages = STAGES.slice(0, -1).map((stage, position) => ({
  files: [`src/${stage}/**/*.ts`, `src/${stage}.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^${stage === 'index' ? '\\./' : '(\\.\\./)+'}(${STAGES.slice(position + 1).join('|')})(/|\\.js$)`,
            message: `${stage} may import only from the stages before it.`,
          },
        ],
      },
    ],
  },
}));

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
