import { arg, operation } from '@fig-deploy/core';
import { oneLine, pathArg } from '@fig-deploy/facts';
import { ATTRIBUTES, BACKUP, CREATE_REMOTE_DIR, VALIDATE } from './arguments.ts';
import { pathAndBackup } from './change/touches.ts';
import { ensureLine, removeLine } from './text/line.ts';
import { editFile } from './write/edit-file.ts';

/**
 * Adds, replaces or removes whole lines. Every other byte of the file is kept, and a new line takes the file's line
 * endings. A missing file is made.
 * @example
 * files.line({ path: '/etc/hosts', line: '10.0.0.5 db' });
 * files.line({ path: '/etc/ssh/sshd_config', line: /^#?PermitRootLogin /, replace: 'PermitRootLogin no', validate: 'sshd -tf %s' });
 */
export const line = operation({
  name: 'files.line',
  args: {
    /** The file. */
    path: pathArg(),
    /** A whole line, as literal text, or a RegExp that may match anywhere in a line. */
    line: arg.union(arg.regExp(), oneLine()),
    /** `false` removes every line that matches. */
    present: arg.boolean().default(true),
    /** The literal line that takes the place of each one that matches. It is appended if none does and it is not there yet. */
    replace: oneLine().optional(),
    ...ATTRIBUTES,
    ...BACKUP,
    ...VALIDATE,
    ...CREATE_REMOTE_DIR,
  },
  subject: ({ path }) => path,
  verify: true,
  stages: true,
  touches: (args) => pathAndBackup(args.path, args),
  check({ line, present, replace }) {
    if (!present) return replace ? 'replace cannot go with present: false.' : undefined;
    return line instanceof RegExp && replace === undefined
      ? 'with a RegExp as line, give the line to write as replace.'
      : undefined;
  },
  async *plan({ line, present, replace, ...options }, { host }) {
    const changed = yield* editFile(host, options, (text) =>
      present ? ensureLine(text ?? '', line, replace ?? String(line)) : text && removeLine(text, line),
    );
    if (!changed) host.noop(`the line is ${present ? 'already' : 'not'} in ${options.path}`);
  },
});
