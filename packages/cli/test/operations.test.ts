import { expect, test } from 'vitest';
import { OPERATIONS } from '../src/load/catalogue.ts';

test('every built-in idempotent operation says whether its changes are checked', async () => {
  const idempotent = [...(await OPERATIONS.builtIn())].filter(([, { idempotent }]) => idempotent === true);
  expect(idempotent.length).toBeGreaterThan(100);
  expect(idempotent.filter(([, { verify }]) => verify === undefined).map(([name]) => name)).toEqual([]);
});
