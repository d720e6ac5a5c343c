import { fact } from '@fig-deploy/core';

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
  requiresCommand: 'snap',
  command: () => 'snap list --color=never --unicode=never',
  default: () => ({}),
  process: ([, ...rows]): Record<string, Snap> =>
    Object.fromEntries(
      rows
        .map((row) => row.split(/\s+/))
        .map(([name, version = '', revision = '', channel = '']) => [name, { version, revision, channel }]),
    ),
});
