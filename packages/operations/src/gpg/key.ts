import { arg, type Change, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { armor, GpgKeyring, GpgTrust, gpgHome, lifeOf, type PublicKey, pathArg } from '@fig-deploy/facts';
import { key as keyFile } from '../apt/key.ts';
import { areaOf } from '../files/change/touches.ts';
import { sourceSubject } from '../packaging/arguments.ts';
import { fingerprintsOf, hasId, KEY_SOURCE, loadKeys, packetsOf, renewalOf } from '../packaging/signing-keys.ts';

/** By GnuPG's number for each, from 2. */
const TRUST = ['undefined', 'never', 'marginal', 'full', 'ultimate'] as const;

/**
 * Imports public keys into the GnuPG keyring of the user that it runs as, sets their trust, or removes them. A key is imported
 * again when its source has a newer self-signature or another subkey. With `dest`, it writes a keyring file instead.
 *
 * @example
 * gpg.key({ src: 'https://example.com/backup.asc', keyid: '0123456789ABCDEF0123456789ABCDEF01234567', trust: 'ultimate', sudoUser: 'backup' });
 */
export const key = operation({
  name: 'gpg.key',
  args: {
    ...KEY_SOURCE,
    /** GnuPG's directory; by default `$GNUPGHOME` or `~/.gnupg`. A missing one is made. */
    homedir: pathArg().optional(),
    /** How far the keys' owners are trusted. gpg encrypts to an unsigned key without asking only if that is `'ultimate'`. */
    trust: arg.oneOf(...TRUST).optional(),
    /** A keyring file to write in place of importing, ending in `.gpg` (binary) or `.asc` (armored). This needs no `gpg`. */
    dest: arg
      .name()
      .check((dest) => /^\/.*\.(gpg|asc)$/.test(dest), 'must be an absolute path that ends in .gpg or .asc')
      .optional(),
    /** `false` removes the keys that `keyid` names, or the file `dest`. A key whose secret half is there is refused. */
    present: arg.boolean().default(true),
  },
  subject: ({ dest, src, keyid }) => dest ?? sourceSubject({ src }) ?? keyid.join(', '),
  check({ src, content, keyid, dest, homedir, trust, present }) {
    if (dest && (homedir || trust)) return '`homedir` and `trust` cannot go with `dest`.';
    if (present)
      return (src === undefined) === (content === undefined) ? 'give one of `src` and `content`.' : undefined;
    return dest || keyid.length > 0 ? undefined : 'give `keyid`, to say which keys to remove.';
  },
  verify: true,
  touches: ({ dest, homedir }) =>
    dest ? [dest] : ['packages/gpg', ...(homedir ? [areaOf(homedir)] : ['/root/.gnupg', '/home'])],
  async *plan({ src, content, keyid, homedir, trust, dest, present }, context) {
    if (dest) return yield* keyFile.plan({ src, content, keyid, dest, present });
    const { host } = context;
    const [ring, levels] = await Promise.all([
      host.getFact(GpgKeyring, { homedir }),
      host.getFact(GpgTrust, { homedir }),
    ]);
    const gpg = sh`gpg --homedir "$home" --batch --yes --quiet`;
    const inHome = (script: ShellCommand): ShellCommand =>
      sh`${gpgHome(homedir)} (umask 077; mkdir -p "$home") && ${script}`;
    const setTrust = (prints: readonly string[], level: (print: string) => number): ShellCommand =>
      sh`printf '%s\n' ${prints.map((print) => `${print}:${level(print)}:`)} | ${gpg} --import-ownertrust`;
    const oldLevel = (print: string): number => levels[print] ?? 2;
    const named = ring.filter(({ fingerprint }) => keyid.some((id) => hasId([fingerprint], id)));
    host.noop(present ? 'the keyring has the keys' : 'the keyring does not have the keys');

    if (!present) {
      const prints = fingerprintsOf(named);
      if (prints.length === 0) return;
      const undo = sh`printf %s ${armor(packetsOf(named))} | ${gpg} --import && ${setTrust(prints, oldLevel)}`;
      return yield inHome(sh`${gpg} --delete-keys ${prints}`).with({
        ...describe('remove', prints),
        undo: inHome(undo),
      });
    }

    const load = (): Promise<PublicKey[]> => loadKeys(host, src ? [src] : [], content, keyid);
    const inPlace = content === undefined && keyid.length > 0 && keyid.every((id) => hasId(fingerprintsOf(named), id));
    const offered = inPlace ? await renewalOf(context, named, load) : await load();
    const held = ({ fingerprint }: PublicKey): PublicKey | undefined =>
      ring.find((each) => each.fingerprint === fingerprint);
    const due = offered.filter((each) => addsTo(each, held(each)));
    if (due.length > 0) {
      const prints = fingerprintsOf(due);
      const undo = sh`for key in ${prints}; do ! ${gpg} --list-keys "$key" >/dev/null 2>&1 || ${gpg} --delete-keys "$key" || exit; done`;
      // A renewal is merged into the key, and cannot be taken out again.
      yield inHome(sh`${gpg} --import`).with({
        ...describe('import', prints),
        input: packetsOf(due),
        undo: due.some(held) ? undefined : inHome(undo),
      });
    }

    const level = trust ? TRUST.indexOf(trust) + 2 : undefined;
    const unmet = fingerprintsOf(inPlace ? named : offered).filter((print) => oldLevel(print) !== level);
    if (!trust || unmet.length === 0) return;
    yield inHome(setTrust(unmet, () => level as number)).with({
      ...describe(`give ${trust} trust to`, unmet),
      undo: inHome(setTrust(unmet, oldLevel)),
    });
  },
});

function addsTo(offered: PublicKey, held: PublicKey | undefined): boolean {
  if (!held) return true;
  return (
    lifeOf(offered).renewedAt > lifeOf(held).renewedAt || offered.subkeys.some((each) => !held.subkeys.includes(each))
  );
}

function describe(
  verb: string,
  prints: readonly string[],
): { label: string; changes: Change[]; terms(): { text: string }[] } {
  const terms = prints.map((print) => ({ text: `${verb} the key ${print}` }));
  return {
    label: `${verb} ${prints.join(', ')}`,
    changes: terms.map(({ text }) => ({ kind: 'note', text })),
    terms: () => terms,
  };
}
