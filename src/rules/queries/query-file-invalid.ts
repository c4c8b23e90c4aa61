import { NO_PROGRAM } from '../../awx/jq/run.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { writtenQueriesIn } from '../../queries/written/entries.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-file-invalid',
  description: 'A query file maps each key, once, to a mapping with a query',
  severity: 'error',
  on: ['queryfile', 'query'],
  inspect(context, subject, { project }) {
    const { loader } = project;
    if (!('entry' in subject)) {
      if (!subject.file) return;
      const { loadError, entries, path } = subject.file;
      if (loadError)
        context.report(`${loadError.message} Every job with this collection installed loses its nodes. Fix the file.`, {
          line: loadError.line ?? 1,
        });
      else if (entries.length === 0)
        context.report(
          'The file has no query. While a collection has its own query file, AWX ignores any external file for it. Add a query, or delete the file.',
          {
            severity: 'warning',
          },
        );
      for (const { code, line, message } of loader.document(path).problems) {
        if (code === 'duplicate-key')
          context.report(`${message} AWX never runs the first. Keep one.`, { line: line ?? 1, about: [code] });
        if (code === 'file-encoding')
          context.report("This file is not UTF-8, so AWX can't read it. Save it as UTF-8.", {
            line: line ?? 1,
            about: [code],
          });
      }
      return;
    }
    const { data, program } = subject.entry;
    if (!data)
      return context.report(
        'The entry is not a mapping, so a job that runs its module loses all its nodes. Put the program under query.',
      );
    if (program === undefined) {
      const typo = [...data.keys()].map((key) => didYouMean(key, ['query'])).find(Boolean);
      if (writtenQueriesIn(subject.entry.file).get(subject.entry.key)?.origin === 'off') return;
      // An empty entry is the way to keep a module out of a wildcard.
      const isDeliberate =
        (data.size === 0 || data.has('query')) && subject.entry.file.entries.some(({ key }) => key.endsWith('.*'));
      context.report(
        `The entry has no query, so AWX counts no node for this module, even if a wildcard key would match.${typo ?? ''}`,
        {
          severity: isDeliberate ? 'info' : 'error',
        },
      );
    } else if (program === NO_PROGRAM) {
      context.report(
        "The query is not a string, so AWX can't compile it and the whole job loses its nodes. Write it as a block after >-.",
      );
    }
  },
});
