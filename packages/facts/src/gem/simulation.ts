import { sh } from '@fig-deploy/core';
import { matchChanges } from '../packaging/listing.ts';
import { noSummary, SCRATCH, simulator } from '../packaging/simulation.ts';

/** The gems that `gem install` would need, including those that are installed. */
export const GemTrial = simulator({
  name: 'gem.GemTrial',
  dependsOn: ['packages/gem', '/'],
  command: ({ words }) => sh`${SCRATCH} GEM_SPEC_CACHE=$scratch gem install --explain ${words}`,
  read({ lines, exitCode }) {
    if (exitCode !== 0) return undefined;
    if (!lines.includes('Gems to install:')) throw noSummary(lines);
    // A platform may follow the version.
    return { changes: matchChanges(lines, /^ {2}(?<name>\S+?)-(?<to>\d+(?:\.\w+)*)(?:-[a-z]\S*)?$/, /^\S/) };
  },
});
