import { sh } from '@fig-deploy/core';
import { PACKAGE_CHOICES } from '../packaging/areas.ts';
import { notUnderstood } from '../packaging/listing.ts';
import { noSummary, type Simulation, simulator } from '../packaging/simulation.ts';
import type { PackageChange } from '../packaging/versions.ts';

const ROW = /^ (\S+) +(\S+) +(\d\S*) +\S+ +[\d.]+(?: +\w+)? *$/;
// dnf 5 gives the architecture a column of its own, and dnf 4 joins it to the name.
const REPLACED = /^ +replacing +(?:(\S+)\.\w+ +(\d\S*)|(\S+) +\S+ +(\d\S*) .*) *$/;
const RECORDS = /groups?:$|group dependencies:$|module (streams|profiles)|modules:$|^Changing reason/i;
const LEFT_OUT = /^(No match for argument|No package .* available|Ignoring repositories|Error: Failed to download).*/gm;

/** What dnf 4, dnf 5 or yum would do, from the table that it shows before it asks. `place` is the program. */
export const DnfTrial = simulator({
  name: 'dnf.DnfTrial',
  dependsOn: PACKAGE_CHOICES,
  command: ({ words, place = 'dnf' }) => sh`${place} --assumeno ${words}`,
  read({ lines, stderr, exitCode }) {
    const said = `${lines.join('\n')}\n${stderr}`;
    const problems = stderr.match(/^ *Problem.*(\n +- .*)*/gm) ?? [];
    const warnings = [...(said.match(LEFT_OUT) ?? []), ...problems].map((text) => text.trim());
    const declined = /^(Operation aborted|Exiting on user command)/im.test(said);
    if (exitCode !== 0 && !declined) return undefined;
    if (!declined) {
      if (!/^(Nothing to do|No packages marked for)/im.test(said)) throw noSummary(lines);
      return { changes: [], warnings };
    }
    const start = lines.findIndex((line) => /^ ?Package +Arch/.test(line));
    const end = lines.findIndex((line) => line.startsWith('Transaction Summary'));
    if (start < 0 || end < start) throw noSummary(lines);
    return { ...readTable(lines.slice(start + 1, end)), warnings };
  },
});

function readTable(lines: readonly string[]): Simulation {
  const changes: PackageChange[] = [];
  let heading = '';
  let records = false;
  // A row that is too wide goes on in the next line.
  const rows = lines.join('\n').replace(/\n {3,}(?! |replacing )/g, ' ');
  for (const row of rows.split('\n').filter((line) => !/^=*\s*$/.test(line))) {
    if (/^\S/.test(row)) {
      heading = row.trim();
      records ||= RECORDS.test(heading);
    } else if (heading && !RECORDS.test(heading) && !heading.startsWith('Skipping')) {
      const change = readRow(row, heading);
      const last = changes.at(-1);
      if (REPLACED.test(row) && last?.name === change.name) last.from = change.from;
      else changes.push(change);
    }
  }
  return { changes, records };
}

function readRow(row: string, heading: string): Simulation['changes'][number] {
  const plain = (version: string): string => version.replace(/^0:/, '');
  const [, old, oldVersion] = REPLACED.exec(row)?.filter(Boolean) ?? [];
  if (old && oldVersion) return { name: old, from: plain(oldVersion) };
  const [, name, , version] = ROW.exec(row) ?? [];
  if (!name || !version) throw notUnderstood(row);
  if (heading.startsWith('Removing')) return { name, from: plain(version) };
  if (heading.startsWith('Installing')) return { name, to: plain(version) };
  if (/^(Upgrading|Updating|Downgrading|Reinstalling)/.test(heading))
    return { name, to: plain(version), replaces: true };
  throw notUnderstood(heading);
}
