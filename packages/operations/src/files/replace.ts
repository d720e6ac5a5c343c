import { arg, OperationError, operation } from '@fig-deploy/core';
import { encodeText, pathArg, sha256Of } from '@fig-deploy/facts';
import { ATTRIBUTES, BACKUP, VALIDATE } from './arguments.ts';
import { pathAndBackup } from './change/touches.ts';
import { groupReference, patternWarning } from './text/habits.ts';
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
  verify: true,
  touches: (args) => pathAndBackup(args.path, args),
  check: ({ text, match }) =>
    (text === undefined) === (match === undefined) ? 'give text, and not match too.' : undefined,
  async *plan({ text, match = '', replace, ...options }, { host, state, preview, checking }) {
    // The results that the pattern would change again. The check must not take them for a write that failed.
    const unsettled = state.shared('files.unsettled', () => new Set<string>());
    const keyOf = (result: string): string => sha256Of(encodeText(`${options.path}\0${result}`));
    const changed = yield* editFile(host, options, (whole) => {
      if (whole === null) throw new OperationError(`${options.path} does not exist, so nothing can be replaced in it.`);
      const warning = checking ? undefined : habitWarning(whole, text ?? match, replace);
      if (warning) state.warn(`files.replace ${options.path}: ${warning}`, host);
      if (checking && unsettled.has(keyOf(whole))) return whole;
      const result = replaceText(whole, text ?? match, replace);
      if (preview || checking || result === whole || replaceText(result, text ?? match, replace) === result)
        return result;
      unsettled.add(keyOf(result));
      state.warn(
        `files.replace: the pattern matches its own replacement, so the next run changes ${options.path} again.`,
        host,
      );
      return result;
    });
    if (!changed) host.noop(`there is nothing to replace in ${options.path}`);
  },
});

function habitWarning(whole: string, text: string | RegExp, replace: string): string | undefined {
  if (typeof text === 'string')
    return whole.includes(text) ? undefined : patternWarning('text', text, whole.split(/\r?\n/));
  const reference = groupReference(text, replace, '\\');
  return reference && `${reference} in replace is written as it is. For the group, write $${reference[1]}.`;
}
