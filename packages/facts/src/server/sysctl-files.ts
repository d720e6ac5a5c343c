import { posix } from 'node:path';
import { fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';

export interface SysctlFilesValue {
  /** Whether the boot reads /etc/sysctl.conf. systemd does so only through a link in /etc/sysctl.d. */
  readonly readsClassic: boolean;
  /** The name of that link. */
  readonly link?: string;
  /** The lines of the sysctl.d folders that count, in the order in which they are applied. */
  readonly lines: readonly { readonly path: string; readonly text: string }[];
}

// Of files with one name, that in the first folder counts.
const FOLDERS = ['/etc', '/run', '/usr/local/lib', '/usr/lib', '/lib'].map((parent) => `${parent}/sysctl.d`);

const Listing = fact({
  name: 'server.SysctlListing',
  command: () => sh`[ ! -d /run/systemd/system ] && [ -e /run/openrc/softlevel ] ||
  for program in /lib/systemd/systemd-sysctl /usr/lib/systemd/systemd-sysctl; do [ ! -x $program ] || echo systemd $program; done
set --
for folder in ${FOLDERS}; do for file in "$folder"/*.conf; do
  if [ "$file" -ef /etc/sysctl.conf ]; then echo "link $file"; elif [ -e "$file" ]; then echo "file $file"; set -- "$@" "$file"; fi
done; done
grep -s '^[^#;]*=' /dev/null "$@"; :`,
  process(output): SysctlFilesValue {
    const named = (kind: string): string[] =>
      output.filter((line) => line.startsWith(`${kind} `)).map((line) => line.slice(kind.length + 1));
    const [link] = named('link').map((path) => posix.basename(path));
    const byName = new Map(
      named('file')
        .map((path) => [posix.basename(path), path] as const)
        .reverse(),
    );
    const all = output
      .filter((line) => !/^(systemd|link|file) /.test(line))
      .map((line) => partsOf(line, /^(\/.+?\.conf):(.*)$/s, 'grep') as [string, string]);
    const lines = [...byName.keys()]
      .sort()
      .flatMap((name) => all.filter(([path]) => path === byName.get(name)).map(([path, text]) => ({ path, text })));
    return { readsClassic: link !== undefined || named('systemd').length === 0, link, lines };
  },
});

/** Where a Linux host takes kernel parameters from at boot. */
export const SysctlFiles = fact({
  name: 'server.SysctlFiles',
  dependsOn: [],
  derive: (_, { host }): Promise<SysctlFilesValue> => host.getFact(Listing),
  // A pending edit of one parameter says nothing about the next.
  predict: (_, { host }) => host.getFact(Listing),
});
