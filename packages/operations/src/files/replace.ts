import { arg, OperationError, operation } from '@fig-deploy/core';
import { pathArg } from '@fig-deploy/facts';
import { ATTRIBUTES, BACKUP, VALIDATE } from './arguments.ts';
import { replaceText } from './text/replace.ts';
import { editFile } from './write/edit-file.ts';

const text = arg.union(
  arg.regExp(),
  arg.string().check((given) => given !== '', 'must not be empty'),
);

/**
 * Replaces every occurrence of some text in a file, which must exist. Every other byte is kept.
 * @example
 * files.replace({ path: '/etc/apt/sources.list', text: 'http://', replace: 'https://' });
 * files.replace({ path: '/etc/default/grub', text: /^(GRUB_TIMEOUT)=\d+$/, replace: '$1=2' });
 */
export const replace = operation({
  name: 'files.replace',
  args: {
    /** The file. */
    path: pathArg(),
    /** Literal text, or a RegExp, in which `^` and `$` match at each line. Write it so that it no longer changes the result. */
    text: text.optional(),
    /** What to put in its place. After a RegExp, `$1`, `$<name>` and `$&` stand for what matched, and `$$` for a dollar. */
    replace: arg.string(),
    /** An older name for `text`. */
    match: text.optional(),
    ...ATTRIBUTES,
    ...BACKUP,
    ...VALIDATE,
  },
  subject: ({ path }) => path,
  check: ({ text, match }) =>
    (text === undefined) === (match === undefined) ? 'give text, and not match too.' : undefined,
  async *plan({ text, match = '', replace, ...options }, { host }) {
    const changed = yield* editFile(host, options, (whole) => {
      if (whole === null) throw new OperationError(`${options.path} does not exist, so nothing can be replaced in it.`);
      return replaceText(whole, text ?? match, replace);
    });
    if (!changed) host.noop(`there is nothing to replace in ${options.path}`);
  },
});
