import { fact, type ShellCommand, sh } from '@fig-deploy/core';
import { pathWord } from '../files/path.ts';
import { type PublicKey, readKeys } from '../openpgp/keys.ts';
import { partsOf } from '../tool-output.ts';

type Home = { readonly homedir?: string };

/** Sets `$home` to GnuPG's directory. */
export function gpgHome(homedir: string | undefined): ShellCommand {
  return sh`home=${homedir ? pathWord(homedir) : sh`\${GNUPGHOME:-$HOME/.gnupg}`};`;
}

// gpg makes the files that it does not find, so it is only asked about those that exist.
const ASK = sh`gpg --homedir "$home" --batch --quiet --no-auto-check-trustdb --lock-never`;

/** The public keys in a GnuPG keyring. */
export const GpgKeyring = fact<PublicKey[], Home>({
  name: 'gpg.GpgKeyring',
  dependsOn: ['packages/gpg'],
  requiresCommand: 'gpg',
  command: ({ homedir }) => sh`${gpgHome(homedir)} [ ! -d "$home" ] || ls "$home" >/dev/null || exit
[ -e "$home/pubring.kbx" ] || [ -e "$home/pubring.gpg" ] || [ -e "$home/public-keys.d" ] || exit 0
${ASK} --trust-model always --export`,
  default: () => [],
  process(_, { stdout }) {
    const keys = readKeys(stdout);
    if (keys.length === 0) throw new Error('what gpg exported is not a list of public keys');
    return keys;
  },
});

/** The owner trust of each key that has one, by fingerprint, as GnuPG numbers it. */
export const GpgTrust = fact<Record<string, number>, Home>({
  name: 'gpg.GpgTrust',
  dependsOn: ['packages/gpg'],
  requiresCommand: 'gpg',
  command: ({ homedir }) => sh`${gpgHome(homedir)} [ ! -e "$home/trustdb.gpg" ] || ${ASK} --export-ownertrust`,
  default: () => ({}),
  process(lines) {
    const rows = lines
      .filter((line) => !line.startsWith('#'))
      .map((line) => partsOf(line, /^([\dA-F]+):(\d+):$/, 'gpg'));
    return Object.fromEntries(rows.map(([fingerprint, level]) => [fingerprint, Number(level)]));
  },
});
