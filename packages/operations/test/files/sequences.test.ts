import { chmodSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { files } from 'fig-deploy';
import { expect, test } from 'vitest';
import { describeTree, folder, run, runApproved, statuses } from './harness.ts';
import { Model, type Step } from './model.ts';

// FIG_TEST_RUNS=500 makes a long search of it.
const settings = { seed: 20, numRuns: Number(process.env.FIG_TEST_RUNS ?? 10) };
const timeout = settings.numRuns * 20_000;

const path = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 2 }).map((names) => names.join('/'));
const text = fc.constantFrom('x', 'y');
const mode = fc.constantFrom('700', '755', '750');
const step: fc.Arbitrary<Step> = fc.oneof(
  fc.record({ op: fc.constantFrom('put', 'line'), path, text }),
  fc.record({ op: fc.constantFrom('file', 'directory', 'permissions'), path, mode }),
  fc.record({ op: fc.constantFrom('link', 'rename'), path, other: path }),
  fc.record({ op: fc.constant('remove'), path }),
);

function call(given: Step, at: (name: string) => string, always: { ignoreErrors: boolean }) {
  const path = at(given.path);
  switch (given.op) {
    case 'put':
      return files.put({ content: given.text, dest: path, ...always });
    case 'line':
      return files.line({ path, line: given.text, ...always });
    case 'file':
    case 'directory':
      return files[given.op]({ path, mode: given.mode, ...always });
    case 'permissions':
      return files.permissions({ path, mode: given.mode, recursive: true, ...always });
    case 'link':
      return files.link({ path, target: at(given.other), ...always });
    case 'rename':
      return files.rename({ src: path, dest: at(given.other), ...always });
    case 'remove':
      return files.remove({ path, recursive: true, ...always });
  }
}

// Each sequence runs in two halves, so that the second preview starts from real files as well as pending ones.
function halves<T>(item: fc.Arbitrary<T>) {
  const half = fc.array(item, { maxLength: 12, size: 'max' });
  return fc.tuple(half, half);
}

async function asApproved(deploy: () => void) {
  const { report, asked } = await runApproved(deploy);
  expect(asked).toEqual([]);
  return report;
}

test('previews and results follow a simple model', { timeout }, async () => {
  const property = fc.asyncProperty(halves(step), async (sequences) => {
    const at = folder();
    const model = new Model();
    for (const steps of sequences) {
      const expected = steps.map((each) => model.apply(each));
      const deploy = () => void steps.map((each, n) => call(each, at, { ignoreErrors: expected[n] === 'failed' }));
      expect(statuses(await run(deploy, { dry: true }))).toEqual(expected);
      expect(statuses(await asApproved(deploy))).toEqual(expected);
      expect(JSON.parse(JSON.stringify(describeTree(at())).replaceAll(`${at()}/`, ''))).toEqual(model.tree);
    }
  });
  await fc.assert(property, settings);
});

test('previews are exact with trees, hard links, force and special bits too', { timeout }, async () => {
  const source = folder({ a: 'x', 'b/a': 'y\n', 'b/c/': '' });
  symlinkSync('b', source('c'));
  chmodSync(source('b'), 0o2750);
  const always = { ignoreErrors: true };
  const more = {
    sync: (dest: string, _other: string, flag: boolean) => files.sync({ src: source(), dest, delete: flag, ...always }),
    copy: (src: string, dest: string, overwrite: boolean) => files.copy({ src, dest, overwrite, ...always }),
    move: (src: string, dest: string, overwrite: boolean) => files.move({ src, dest, overwrite, ...always }),
    replace: (src: string, dest: string) => files.rename({ src, dest, overwrite: true, ...always }),
    hard: (path: string, target: string, force: boolean) =>
      files.link({ path, target, symbolic: false, force, ...always }),
    block: (path: string, _other: string, present: boolean) => files.block({ path, content: 'x', present, ...always }),
    force: (path: string, _other: string, flag: boolean) =>
      (flag ? files.file : files.directory)({ path, force: true, forceBackup: false, ...always }),
    symbols: (path: string, _other: string, recursive: boolean) =>
      files.permissions({ path, mode: 'g=rXs,o=', recursive, ...always }),
  };
  const extra = fc.tuple(fc.constantFrom(...(Object.keys(more) as (keyof typeof more)[])), path, path, fc.boolean());
  const property = fc.asyncProperty(halves(fc.oneof(step, extra)), async (sequences) => {
    const at = folder();
    for (const steps of sequences) {
      // What follows a change that may fail unheeded is provisional, and so not held to its plan.
      const failing = new Set<number>();
      const deploy = () => {
        for (const [n, each] of steps.entries()) {
          always.ignoreErrors = failing.has(n);
          Array.isArray(each) ? more[each[0]](at(each[1]), at(each[2]), each[3]) : call(each, at, always);
        }
      };
      const before = describeTree(at());
      let dry = await run(deploy, { dry: true });
      while (dry.error) {
        failing.add(statuses(dry).lastIndexOf('failed'));
        dry = await run(deploy, { dry: true });
      }
      expect(describeTree(at())).toEqual(before);
      expect(dry.operations.filter(({ provisional }) => provisional)).toEqual([]);
      expect(statuses(await asApproved(deploy))).toEqual(statuses(dry));
    }
  });
  await fc.assert(property, settings);
});
