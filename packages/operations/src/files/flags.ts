import { arg, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { byteWord, facts, pathArg } from '@fig-deploy/facts';
import { step } from './change/command.ts';
import { inspectTarget } from './change/look.ts';
import { areaOf } from './change/touches.ts';

/** The name that BSD prints, its other names, and the letter that means the same on Linux. */
const KNOWN: readonly (readonly string[])[] = [
  ['schg', 'schange', 'simmutable', 'immutable', 'i'],
  ['uchg', 'uchange', 'uimmutable', 'i'],
  ['sappnd', 'sappend', 'append', 'a'],
  ['uappnd', 'uappend', 'a'],
  ['nodump', 'd'],
];

/**
 * Sets or clears file flags: with `chattr` on Linux, and with `chflags` on BSD and macOS.
 * @sampleOnly `chflags`; `chattr` is tested on a real host.
 * @example
 * files.flags({ path: '/etc/resolv.conf', flags: 'immutable' });
 * files.flags({ path: '~/Library', flags: 'hidden', present: false });
 */
export const flags = operation({
  name: 'files.flags',
  args: {
    /** The file or directory, which must exist. */
    path: pathArg(),
    /** Letters of `chattr`, or names of `chflags`. `immutable`, `append` and `nodump` work everywhere. */
    flags: arg.list(arg.string().check((flag) => /^[A-Za-z]+$/.test(flag), 'must be a letter or a name')).default([]),
    /** `false` clears them. */
    present: arg.boolean().default(true),
  },
  subject: ({ path }) => path,
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  async *plan({ path, flags: given, present }, { host }) {
    const [found, before, kernel] = await Promise.all([
      inspectTarget(host, { path }),
      host.getFact(facts.files.Flags, { path }),
      host.getFact(facts.server.Kernel),
    ]);
    if (!found.entry || !before) throw new OperationError(`${path} does not exist, so it has no flags.`);
    const linux = kernel === 'Linux';
    const wrong = [...new Set(given.map((flag) => spell(flag, linux)))].filter(
      (flag) => before.includes(flag) !== present,
    );
    if (wrong.length === 0) return host.noop(`the flags of ${path} are up to date`);
    const after = present ? [...before, ...wrong] : before.filter((flag) => !wrong.includes(flag));
    yield step(sh`${setFlags(wrong, present, linux)} ${byteWord(found.path)}`, {
      label: `${present ? 'set' : 'clear'} ${wrong.join(', ')} on ${found.path}`,
      undo: sh`${setFlags(wrong, !present, linux)} ${byteWord(found.path)}`,
      effects: [{ kind: 'files.flags', path: found.path, id: found.entry.id, flags: after }],
      terms: () => wrong.map((flag) => ({ text: `${present ? 'set' : 'clear'} the flag ${flag} on ${found.path}` })),
      changes: [
        { kind: 'attribute', subject: found.path, attribute: 'flags', before: before.join(), after: after.join() },
      ],
    });
  },
});

function spell(flag: string, linux: boolean): string {
  const spelled = KNOWN.find((names) => names.includes(flag))?.at(linux ? -1 : 0) ?? flag;
  // chattr would read a word as so many letters.
  if (linux && spelled.length > 1)
    throw new OperationError(`Linux has no flag "${flag}". Give chattr's letters one by one.`);
  return spelled;
}

function setFlags(names: readonly string[], present: boolean, linux: boolean): ShellCommand {
  if (linux) return sh`chattr ${(present ? '+' : '-') + names.join('')}`;
  const opposite = (name: string): string => (name.startsWith('no') ? name.slice(2) : `no${name}`);
  return sh`chflags ${(present ? names : names.map(opposite)).join()}`;
}
