import { defineRule } from '../define-rule.js';
import { isUpload } from './transfers.js';

export default defineRule({
  id: 'outbound-transfer',
  description: 'Data that goes out to the network is listed',
  severity: 'info',
  on: ['task'],
  inspect(context, view) {
    const isRequest = view.is(/^(win_)?uri$/) && /^(POST|PUT|PATCH)$/i.test(view.text('method'));
    const isPut = view.is(/^(s3_object|aws_s3)$/) && view.text('mode') === 'put';
    if (isRequest || isPut || isUpload(view.command ?? ''))
      context.report(`This sends data to ${view.quoted(view.text('url', 'bucket')) || 'another host'}.`, {
        about: [view.quoted(view.text('url', 'bucket'))],
      });
  },
});
