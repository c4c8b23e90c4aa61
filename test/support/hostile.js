import { folderOf, play } from './index.js';

export const NAMES = [
  '</script><img src=x onerror=alert(1)>',
  '"quoted" \\ \'x\' `y` %%{init: {}}%% #35;',
  'two\nlines | cell',
  '=1+1',
  '\x1b[31mred',
];

export const hostileProject = () =>
  folderOf({
    'site.yml': play(...NAMES.map((name) => JSON.stringify({ name, 'acme.gone.vm': { password: 'hunter2' } }))),
  });
