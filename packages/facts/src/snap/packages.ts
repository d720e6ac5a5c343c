import { fact } from '@fig-deploy/core';
import { notUnderstood, rowsOf } from '../packaging/listing.ts';

export interface Snap {
  version: string;
  revision: string;
  /** The channel that it follows, such as `latest/stable`; `-` for one that came from a file. */
  channel: string;
}

/**
 * The installed snaps, by name.
 *
 * @sampleOnly snapd does not run in the test containers.
 */
export const SnapPackages = fact({
  name: 'snap.SnapPackages',
  dependsOn: ['packages/snap'],
  requiresCommand: 'snap',
  command: () => 'snap list --color=never --unicode=never',
  default: () => ({}),
  process([heading = '', ...lines]): Record<string, Snap> {
    if (!/^Name +Version +Rev +Tracking /.test(heading)) throw notUnderstood(heading);
    const rows = rowsOf<Snap & { name: string }>(
      lines,
      /^(?<name>\S+) +(?<version>\S+) +(?<revision>x?\d+|unset) +(?<channel>\S+) /,
    );
    return Object.fromEntries(rows.map(({ name, ...snap }) => [name, snap]));
  },
});
