import { arg, fact, sh } from '@fig-deploy/core';
import { partsOf, unknownLine } from '../tool-output.ts';
import { decodeText } from './byte-text.ts';
import { pathWord } from './path.ts';
import { PATH } from './stat.ts';

export interface AclEntry {
  /** Such as `user:app`, `default:group:` or `mask:`. */
  readonly holder: string;
  /** The same with the user or group as a number. */
  readonly numeric: string;
  /** Such as `r-x`. */
  readonly permissions: string;
}

export interface FileAcl {
  readonly path: string;
  readonly entries: readonly AclEntry[];
  /** What `setfacl --restore` takes to put it back. */
  readonly dump: string;
}

/** The ACLs at a path and, with `recursive`, of all under it but links. Empty if nothing is there. */
export const Acls = fact({
  name: 'files.Acls',
  args: { ...PATH, recursive: arg.boolean().default(false) },
  dependsOn: ({ path }) => [path],
  requiresCommand: 'getfacl',
  command({ path, recursive }) {
    const rest = sh`-pE ${recursive ? '-RP' : []} ${pathWord(path)}`;
    return sh`[ -e ${pathWord(path)} ] || exit 0; getfacl ${rest} && getfacl -n ${rest}`;
  },
  default: () => [],
  process(_, { stdout }): FileAcl[] {
    // Each file is listed twice: with names, and then with numbers.
    const named = new Map<string, string[]>();
    return decodeText(stdout)
      .split('\n\n')
      .slice(0, -1)
      .flatMap((block) => {
        const [heading, ...lines] = block.split('\n');
        const [path = ''] = partsOf(heading, /^# file: (.+)$/s, 'getfacl');
        const entries = lines.filter((line) => !line.startsWith('#'));
        const first = named.get(path);
        named.set(path, entries);
        if (!first) return [];
        if (first.length !== entries.length) throw unknownLine('getfacl', heading);
        return {
          path: unescaped(path),
          dump: `${block}\n\n`,
          entries: entries.map((line, at) => entryOf(first[at], line)),
        };
      });
  },
});

/** A path's POSIX ACL, such as `{ 'user:': 'rw-', 'user:app': 'r--', 'mask:': 'r--' }`, or `null` if nothing is there. */
export const Acl = fact({
  name: 'files.Acl',
  args: PATH,
  async derive({ path }, { host }): Promise<Record<string, string> | null> {
    const [acl] = await host.getFact(Acls, { path });
    return acl ? Object.fromEntries(acl.entries.map(({ holder, permissions }) => [holder, permissions])) : null;
  },
});

function entryOf(named: string | undefined, numbered: string): AclEntry {
  const pattern = /^((?:default:)?(?:user|group|mask|other):[^:]*):([r-][w-][x-])$/;
  const [holder = '', permissions = ''] = partsOf(named, pattern, 'getfacl');
  return { holder: unescaped(holder), numeric: partsOf(numbered, pattern, 'getfacl')[0] as string, permissions };
}

function unescaped(text: string): string {
  return text.replace(/\\\\|(?:\\[0-7]{3})+/g, (escapes) =>
    escapes === '\\\\'
      ? '\\'
      : decodeText(
          Buffer.from(
            escapes
              .split('\\')
              .slice(1)
              .map((octal) => Number.parseInt(octal, 8)),
          ),
        ),
  );
}
