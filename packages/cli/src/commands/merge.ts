import { UsageError } from '@fig-deploy/core';
import { FLAGS } from '../arguments/flags.ts';
import { mergeDocuments } from '../merge/documents.ts';
import { stepsOf } from '../merge/steps.ts';
import { loadDiffer } from '../output/diff.ts';
import { markdownLines } from '../output/markdown.ts';
import { summaryLines } from '../output/summary.ts';
import { type Command, parse } from './command.ts';

export const merge: Command = {
  name: 'merge',
  inventory: false,
  usage: 'merge <shard.json>...',
  summary: "Join the shards' --json documents into one summary",
  details: 'With --markdown it prints their plan, and with --json one document. It exits as the worst of them did.',
  groups: [],
  flags: { markdown: FLAGS.markdown, verbose: FLAGS.verbose },
  accepts: (word) => word.endsWith('.json'),
  async run(invocation) {
    const { screen } = invocation;
    const { words, tail, flags } = parse(invocation);
    const files = [...words, ...tail];
    if (files.length === 0) throw new UsageError('merge needs the .json files that the shards printed with --json.');
    if (flags.markdown && flags.json) throw new UsageError('--markdown and --json exclude each other.');
    const document = mergeDocuments(files);
    if (flags.markdown && !document.dry) throw new UsageError('--markdown prints a plan, and these are not dry runs.');
    const { error, stop = error && { cause: 'error' as const, message: error.message } } = document;
    const report = { ...document, stop };
    if (flags.json) screen.document(document);
    else if (flags.markdown) screen.print('stdout', markdownLines(stepsOf(document), report, await loadDiffer()));
    else screen.print('stdout', summaryLines({ report, steps: stepsOf(document), verbosity: flags.verbose }).slice(1));
    return document.exitCode;
  },
};
