import { arg, fact, sh } from '@fig-deploy/core';
import { matchVersions } from '../packaging/listing.ts';
import type { PackageVersions } from '../packaging/versions.ts';

export const FLATPAK_INSTALLATION = {
  /** Use the user's own installation (`--user`) rather than the system's. */
  userMode: arg.boolean().default(false),
};

/**
 * The installed branches of each Flatpak application and runtime, by ID.
 *
 * @sampleOnly The test hosts have no Flatpak.
 */
export const FlatpakPackages = fact({
  name: 'flatpak.FlatpakPackages',
  dependsOn: ['packages/flatpak'],
  args: { ...FLATPAK_INSTALLATION },
  requiresCommand: 'flatpak',
  command: ({ userMode }) => sh`flatpak list ${userMode ? '--user' : '--system'} --all --columns=application,branch`,
  default: () => ({}),
  process: (lines): PackageVersions => matchVersions(lines, /^(?<name>\S+)\t(?<version>\S+)$/),
});

/** The remotes that each installed application and runtime came from, by ID. */
export const FlatpakOrigins = fact({
  name: 'flatpak.FlatpakOrigins',
  dependsOn: ['packages/flatpak'],
  args: { ...FLATPAK_INSTALLATION },
  requiresCommand: 'flatpak',
  command: ({ userMode }) => sh`flatpak list ${userMode ? '--user' : '--system'} --all --columns=application,origin`,
  default: () => ({}),
  process: (lines): Record<string, string[]> => matchVersions(lines, /^(?<name>\S+)\t(?<version>\S+)$/),
});
