import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { addDeploy, files, Inventory, PlanChangedError, runOps, State } from 'fig-deploy';
import { expect, onTestFinished, test } from 'vitest';

const HOSTS = ['one', 'two'];
const text = fc.constantFrom('a\n', 'b\n', 'a\nb\n', 'longer\n');
const hostFile = fc.constantFrom('f', 'g', 'tree/x', 'tree/y', 'tree/deep/z', 'old/kept');
const localFile = fc.constantFrom('source', 'template', 'site/x', 'site/deep/z', 'site/new');

const step = fc.oneof(
  fc.record({ op: fc.constant('put'), path: hostFile, content: text }),
  fc.record({ op: fc.constantFrom('upload', 'template', 'line', 'remove', 'mode'), path: hostFile }),
  fc.record({ op: fc.constantFrom('sync', 'sync', 'removeFolder', 'link') }),
);
const disturbance = fc.record({
  where: fc.oneof(
    fc.tuple(fc.constantFrom(...HOSTS), hostFile),
    fc.tuple(fc.constantFrom(...HOSTS), fc.constantFrom('tree/stray', 'old/stray')),
    fc.tuple(fc.constant('local'), localFile),
  ),
  what: fc.oneof(text, fc.constantFrom('delete', 'chmod')),
});

function call({ op, path, content }, root, local) {
  const dest = join(root, path ?? '');
  if (op === 'put') files.put({ dest, content });
  if (op === 'upload') files.put({ dest, src: join(local, 'source') });
  if (op === 'template') files.template({ dest, src: join(local, 'template') });
  if (op === 'line') files.line({ path: dest, line: 'mine' });
  if (op === 'remove') files.remove({ path: dest });
  if (op === 'mode') files.file({ path: dest, mode: '600' });
  if (op === 'sync') files.sync({ src: join(local, 'site'), dest: join(root, 'tree'), delete: true });
  if (op === 'removeFolder') files.directory({ path: join(root, 'old'), present: false });
  if (op === 'link') files.link({ path: join(root, 'current'), target: 'tree' });
}

function put(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function disturb(base, { where, what }) {
  const path = join(base, ...where);
  if (what === 'chmod') existsSync(path) && chmodSync(path, 0o640);
  else if (what !== 'delete') put(path, what);
  else if (where[0] !== 'local' || where[1].startsWith('site/')) rmSync(path, { force: true });
}

/** The content of every file and link on the hosts. */
function contents(base) {
  const found = new Map();
  const walk = (path) => {
    const stats = lstatSync(join(base, path));
    if (stats.isDirectory()) for (const name of readdirSync(join(base, path))) walk(join(path, name));
    else
      found.set(path, stats.isFile() ? readFileSync(join(base, path), 'utf8') : `-> ${readlinkSync(join(base, path))}`);
  };
  HOSTS.forEach(walk);
  return found;
}

function run(base, steps, options, config = {}) {
  const state = new State(new Inventory(HOSTS.map((name) => [name, { connect_to: '@local' }])), config, options);
  addDeploy(state, ({ host }) => {
    for (const each of steps) call(each, join(base, host.name), join(base, 'local'));
  });
  return runOps(state);
}

test('whatever changes after hosts and local files were disturbed was in the approved plan', async () => {
  const scratch = mkdtempSync(join(tmpdir(), 'fig-approval-'));
  onTestFinished(() => rmSync(scratch, { recursive: true, force: true }));
  const seen = { applied: 0, refused: 0, stoppedInTurn: 0 };

  const scenario = fc.record({
    start: fc.array(fc.tuple(hostFile, text), { maxLength: 5 }),
    steps: fc.array(step, { minLength: 1, maxLength: 4 }),
    disturbances: fc.array(disturbance, { minLength: 1, maxLength: 3 }),
    how: fc.constantFrom('saved', 'prompt', 'after the comparison'),
  });
  const holds = async ({ start, steps, disturbances, how }) => {
    const base = mkdtempSync(join(scratch, 'case-'));
    const setUp = () => {
      for (const name of [...HOSTS, 'local']) rmSync(join(base, name), { recursive: true, force: true });
      for (const name of ['source', 'template', 'site/x', 'site/deep/z']) put(join(base, 'local', name), `${name}\n`);
      for (const host of HOSTS) {
        mkdirSync(join(base, host));
        for (const [path, content] of start) put(join(base, host, path), content);
      }
    };

    // What the plan stands for is found by applying it undisturbed, a step at a time: each path's states, in order.
    setUp();
    const history = [contents(base)];
    const callbacks = { operationEnd: () => history.push(contents(base)) };
    const plan = join(base, 'plan.json');
    expect((await run(base, steps, { savePlan: plan })).ok).toBe(true);
    expect((await run(base, steps, { plan }, { callbacks })).ok).toBe(true);

    setUp();
    await run(base, steps, { savePlan: plan });
    let before;
    const strike = () => {
      for (const each of disturbances) disturb(base, each);
      before = contents(base);
    };
    const confirm = async (_, differences) => differences.length === 0 && !strike();
    if (how === 'saved') strike();
    const report = await (how === 'prompt'
      ? run(base, steps, { confirm })
      : run(base, steps, { plan }, how === 'saved' ? {} : { beforeDeploy: strike })
    ).catch((error) => (error instanceof PlanChangedError ? undefined : Promise.reject(error)));

    const after = contents(base);
    if (!report || report.stop) {
      seen.refused++;
      expect(after).toEqual(before);
      return;
    }
    seen[report.ok ? 'applied' : 'stoppedInTurn']++;
    for (const path of new Set([...before.keys(), ...after.keys()])) {
      const [was, is] = [before.get(path), after.get(path)];
      if (was === is) continue;
      const states = history.map((each) => each.get(path));
      // A file that was to be removed may go whatever it holds. Nothing else may be lost, or appear, unplanned.
      const from = is === undefined ? states.findIndex((state) => state !== undefined) : states.indexOf(was);
      expect(from >= 0 && states.includes(is, from), `${path}: ${was} became ${is}; planned: ${states}`).toBe(true);
    }
  };
  await fc.assert(fc.asyncProperty(scenario, holds), { seed: 11, numRuns: 60 });
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(2);
}, 600_000);
