import { arg, isVariableName, OperationError, operation, sh } from '@fig-deploy/core';
import { facts, inJail, JAIL, rcFiles } from '@fig-deploy/facts';
import { entryOf } from '../settings.ts';

// sysrc puts a value between double quotes, and escapes nothing.
const UNSAFE = /[$`"\\\p{Cc}]/u;

/**
 * Sets, deletes or edits a variable in FreeBSD's `rc.conf`.
 *
 * @sampleOnly The test hosts do not run FreeBSD.
 * @example
 * freebsd.sysrc({ parameter: 'cloned_interfaces', value: 'lo1', command: 'add' });
 */
export const sysrc = operation({
  name: 'freebsd.sysrc',
  args: {
    /** The variable's name. */
    parameter: arg.string().check(isVariableName, "must be a variable's name"),
    /** Its value, or the words to add or take out. `rc.conf` is a script, so what the shell would expand is refused. */
    value: arg
      .string()
      .check((value) => !UNSAFE.test(value), 'must be one line without $, `, " or \\')
      .optional(),
    /** `set` the value, `add` words to it, `sub` (take out) words, or `del` the variable. */
    command: arg.oneOf('set', 'add', 'sub', 'del').default('set'),
    /** With `set`, replace a value that `rc.conf` already has. */
    overwrite: arg.boolean().default(false),
    ...JAIL,
  },
  check: ({ command, value }) =>
    command !== 'del' && value === undefined ? `\`value\` is needed to ${command}.` : undefined,
  verify: true,
  touches: ({ jail }) => rcFiles(jail),
  async *plan({ parameter, value = '', command, overwrite, jail }, { host }) {
    // A list starts from its default, whereas a default is nothing to keep or delete.
    const all = await host.getFact(facts.freebsd.Sysrc, { jail, defaults: command === 'add' || command === 'sub' });
    const before = entryOf(all, parameter);
    if (command === 'set' && !overwrite && before !== undefined && before !== value)
      return host.noop(`${parameter} is set to another value, and \`overwrite\` is off`);
    const after = command === 'del' ? undefined : command === 'set' ? value : editWords(before, command, value);
    if (after === before) return host.noop(`${parameter} is already as wanted`);
    if (UNSAFE.test(after ?? ''))
      throw new OperationError(
        `sysrc cannot write back the quotes or escapes in ${parameter}. Edit it with files.line.`,
      );
    yield sh`${inJail('sysrc', jail)} ${after === undefined ? ['-x', parameter] : `${parameter}=${after}`}`.with({
      label: `${after === undefined ? 'delete' : 'set'} ${parameter}`,
      changes: [{ kind: 'attribute', subject: 'rc.conf', attribute: parameter, before, after: after ?? 'absent' }],
    });
  },
});

function editWords(list: string | undefined, command: 'add' | 'sub', value: string): string | undefined {
  const have: string[] = list?.match(/\S+/g) ?? [];
  const given: string[] = value.match(/\S+/g) ?? [];
  const words =
    command === 'add'
      ? [...have, ...given.filter((word) => !have.includes(word))]
      : have.filter((word) => !given.includes(word));
  return words.length === have.length ? list : words.join(' ');
}
