import { arg, fact, sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { rowsOf } from '../packaging/listing.ts';

const BLOCK = /^(?<name>\S+):\n {2}Installed: .*\n {2}Candidate: (?:\(none\)|(?<version>\S+))/;

/** The version of a package that apt would install; `null` for a package that is unknown or only virtual. */
export const AptCandidate = fact({
  name: 'apt.AptCandidate',
  dependsOn: PACKAGE_CHOICES,
  args: {
    /** The package's name, with `:arch` only for a foreign architecture. */
    package: arg.name(),
  },
  requiresCommand: 'apt-cache',
  default: () => null,
  batch: {
    command: (all) => sh`apt-cache -o APT::Cmd::Pattern-Only=true policy -- ${all.map((args) => args.package)}`,
    process({ stdout }, all): (string | null)[] {
      const blocks = stdout.toString().match(/^\S.*(\n .*)*/gm) ?? [];
      const rows = rowsOf<{ name: string; version?: string }>(blocks, BLOCK);
      const candidates = new Map(rows.map(({ name, version }) => [name, version]));
      return all.map((args) => candidates.get(args.package) ?? null);
    },
  },
});
