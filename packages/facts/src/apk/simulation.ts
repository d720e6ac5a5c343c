import { sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { fieldsOf } from '../packaging/listing.ts';
import { noSummary, simulator } from '../packaging/simulation.ts';
import type { PackageChange } from '../packaging/versions.ts';

const STEP =
  /^\( *\d+\/\d+\) (?<verb>Installing|Purging|Upgrading|Downgrading|Replacing|Re-?installing|Updating pinning|\[APK unavailable, skipped\] \w+) (?<name>[^\s@]+)\S* \((?<first>\S+?)(?: -> (?<second>\S+))?\)/;

export const ApkTrial = simulator({
  name: 'apk.ApkTrial',
  dependsOn: PACKAGE_CHOICES,
  command: ({ words }) => sh`${ADMIN_PATH} apk --simulate ${words}`,
  read({ lines, stderr, exitCode }) {
    if (exitCode !== 0) return undefined;
    const changes = readSteps(lines);
    if (changes.length === 0 && !lines.some((line) => line.startsWith('OK: '))) throw noSummary(lines);
    // Lists that are only missing from the cache are fetched by the real command.
    const warnings = stderr.match(/^WARNING: (?!opening from cache).*/gm) ?? [];
    return /^WARNING: opening from cache/m.test(stderr) && changes.length === 0 ? undefined : { changes, warnings };
  },
});

export function readSteps(lines: readonly string[]): PackageChange[] {
  return lines
    .filter((line) => /^\( *\d+\/\d+\)/.test(line))
    .map((line) => {
      const { verb, name, first, second } = fieldsOf<{ verb: string; name: string; first: string; second?: string }>(
        line,
        STEP,
      );
      if (verb === 'Installing') return { name, to: first };
      return { name, from: first, to: verb === 'Purging' ? undefined : (second ?? first) };
    });
}
