import { defineRule } from '../define-rule.js';
import { downloadOf } from './transfers.js';

export default defineRule({
  id: 'inbound-transfer',
  description: 'Data that comes in from the network is listed',
  severity: 'info',
  on: ['task'],
  inspect(context, view) {
    const download = downloadOf(view);
    if (download)
      context.report(`This downloads ${view.quoted(download.url)}.`, { about: [view.quoted(download.url)] });
  },
});
