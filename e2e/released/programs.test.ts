import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND_LINES, filesIn, HERE, Programs } from './run.ts';

// Hosts work side by side, so only each host's own messages have an order.
const byHost = (messages) => messages.toSorted((a, b) => (a.host ?? '').localeCompare(b.host ?? ''));

/** A recording, without what may vary: round trips, how sure a prediction is, a reason's wording and who runs it. */
function promised(key, value) {
  if (key === 'requests' || key === 'provisional') return undefined;
  if (key === 'messages') return byHost(value);
  if (key === 'reason') return expect.any(String);
  if (['user', 'group'].includes(value?.attribute)) return { ...value, after: expect.any(String) };
  return value;
}

// A later version may warn where the release said nothing.
const withoutWarnings = (key, value) =>
  key === 'messages' ? byHost(value.filter(({ level }) => level !== 'warning')) : value;

test.each(Object.entries(COMMAND_LINES))('%s gives all that the release gave', async (name, lines) => {
  const recorded = JSON.parse(readFileSync(`${HERE}/recorded/${name}.json`, 'utf8'), promised);
  const { runs, written } = await new Programs().runAll(lines);
  expect(JSON.parse(JSON.stringify(runs, withoutWarnings))).toMatchObject(recorded.runs);
  expect(written).toEqual(recorded.written);
});

test('no frozen file has been edited, added or removed', () => {
  const frozen = [
    `${HERE}/command-lines.json`,
    ...['programs', 'recorded', 'stored'].flatMap((folder) => filesIn(`${HERE}/${folder}`)),
  ];
  const sum = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
  expect(frozen.map((path) => `${sum(path)}  ${relative(HERE, path)}`).sort()).toEqual(
    readFileSync(`${HERE}/SHA256SUMS`, 'utf8').trimEnd().split('\n').sort(),
  );
});
