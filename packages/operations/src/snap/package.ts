import { arg, operation, sh } from '@fig-deploy/core';
import { facts, versionsByName } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { needsPackages, operand, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { names, type PackageManager } from '../packaging/manager.ts';

const RISKS = ['stable', 'candidate', 'beta', 'edge'];

/**
 * Installs or removes snaps, or moves them to another channel. One that follows a branch is refreshed on every run,
 * since snap does not list which; that is a change only if another revision comes.
 *
 * @sampleOnly snapd does not run in the test containers.
 * @example
 * snap.package({ packages: 'certbot', classic: true });
 */
export const snapPackage = operation({
  name: 'snap.package',
  args: {
    /** Names of snaps. */
    packages: packageList,
    /** The channel to follow, such as `5.21/stable`. Without it, a new snap takes its default and an installed one keeps its own. */
    channel: operand.optional(),
    /** Allow snaps that run without confinement. */
    classic: arg.boolean().default(false),
    ...PRESENT,
  },
  touches: [...SYSTEM_WIDE, 'mounts'],
  verify: true,
  check: needsPackages,
  async *plan({ channel, classic, ...goal }, context) {
    const { host } = context;
    const snaps = await host.getFact(facts.snap.SnapPackages);
    const options = flags({ '--channel': channel, '--classic': classic });
    const manager: PackageManager = {
      scope: 'snap',
      parse: (name) => (goal.present ? { name, version: channel, opaque: name.endsWith('.snap') } : { name }),
      installed: async () => versionsByName(Object.entries(snaps).map(([name, snap]) => [name, snap.channel])),
      satisfies: follows,
      listing: sh`snap list`,
      // snap takes these options for only one snap at a time.
      install: (wanted) =>
        sh.join(
          names(wanted).map(
            (name) => sh`snap ${Object.hasOwn(snaps, name) ? 'refresh' : 'install'} ${options} ${name}`,
          ),
          ' && ',
        ),
      remove: (wanted) => sh`snap remove ${names(wanted)}`,
    };
    yield* ensurePackages(context, manager, goal);
  },
});

// A channel is track/risk/branch. A risk alone keeps the track, and `snap list` prints … for any branch.
function follows(tracking: string, wanted: string): boolean | undefined {
  const [track, risk, branch] = tracking.split('/');
  const parts = wanted.split('/');
  const [wantedTrack, wantedRisk = 'stable', wantedBranch] = RISKS.includes(parts[0] ?? '') ? [track, ...parts] : parts;
  if (track !== wantedTrack || risk !== wantedRisk || !branch !== !wantedBranch) return false;
  return branch ? undefined : true;
}
