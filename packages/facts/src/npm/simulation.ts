import { sh } from '@fig-deploy/core';
import { parseJson } from '../packaging/listing.ts';
import { SCRATCH, simulator } from '../packaging/simulation.ts';
import { npmPlace } from './query.ts';

interface Entry {
  name: string;
  version: string;
}

interface Report {
  add?: Entry[];
  change?: { from: Entry; to: Entry }[];
  remove?: Entry[];
  added: number;
  changed: number;
  removed: number;
}

/** What npm would do. `place` is the project's folder. */
export const NpmTrial = simulator({
  name: 'npm.NpmTrial',
  dependsOn: ['packages/npm', '/'],
  command: ({ words, place }) =>
    sh`${SCRATCH} npm ${npmPlace(place)} --dry-run --json --ignore-scripts --fetch-retries=0 --cache="$scratch" --no-update-notifier --no-audit --no-fund ${words}`,
  read({ lines, exitCode }) {
    if (exitCode !== 0) return undefined;
    // Some releases print the same in words first.
    const report = parseJson<Report>(lines.slice(Math.max(lines.indexOf('{'), 0)).join('\n'));
    const { add, change = [], remove = [], added, changed, removed } = report;
    if (!add)
      return { changes: [], refusal: `this npm only counts: ${added} added, ${changed} changed, ${removed} removed` };
    return {
      // A package that is there for another one's sake is still written to package.json.
      records: true,
      changes: [
        ...add.map(({ name, version }) => ({ name, to: version })),
        ...change.map(({ from, to }) => ({ name: to.name, from: from.version, to: to.version })),
        ...remove.map(({ name, version }) => ({ name, from: version })),
      ],
    };
  },
});
