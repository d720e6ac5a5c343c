import { readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { output, project, repoPath } from '../support/index.ts';

const stored = (name) => repoPath(`e2e/released/stored/age/${name}`);

/** Runs a program, with plain Node, in a project that has the built package installed. */
async function program(source, files = {}, env = {}) {
  const site = project({ ...files, 'main.mjs': source, 'node_modules/.keep': '' });
  symlinkSync(repoPath(), site.path('node_modules/fig-deploy'));
  return { site, printed: JSON.parse(await output([process.execPath, 'main.mjs'], { cwd: site.dir, env })) };
}

test('loadInventory gives what the command line loads', async () => {
  const spec = 'inventory.ts,ansible/hosts.ini,@terraform/prod.tfstate,@shelf/top,web[8:9]';
  const env = { FIG_AGE_KEY_FILE: stored('test-key.txt') };
  const { site, printed } = await program(
    `import { loadInventory } from 'fig-deploy';
const warnings = [];
const options = { dataDirectories: ['deploys'], data: { tier: 'gold' }, warn: (text) => warnings.push(text) };
const inventory = await loadInventory('${spec}', options);
console.log(JSON.stringify({ warnings, hosts: inventory.hosts.map(({ name, groups, data }) => ({ name, groups, data })) }));`,
    {
      'inventory.ts': `import { inventorySource } from 'fig-deploy';
import { names } from './lib/names';
inventorySource({ name: 'shelf', load: ({ target }: { target: string }) => [target] });
export const web: string[] = await names();`,
      'lib/names.ts': "export const names = async (): Promise<string[]> => ['web1'];",
      'group_data/web.ts': 'export const port: number = 80;',
      'host_data/web1.yml': readFileSync(stored('secrets.yml')),
      'ansible/hosts.ini': '[db]\ndb1 ansible_user=admin label="{{ inventory_hostname }}-{{ tier }}"',
      'ansible/group_vars/db.yml': 'size: 1\nsize: 2',
      'prod.tfstate': JSON.stringify({ version: 4, outputs: { fig_inventory: { value: { lb: '192.0.2.1' } } } }),
      'deploys/site.ts': 'export default () => {};',
      'deploys/group_data/web.json': '{ "port": 8080 }',
    },
    env,
  );
  expect(printed.warnings).toEqual([expect.stringContaining('db.yml:2: this key replaces')]);
  expect(Object.fromEntries(printed.hosts.map(({ name, data }) => [name, data]))).toMatchObject({
    web1: { port: 8080, db_password: 'correct horse' },
    db1: { ssh_user: 'admin', label: 'db1-gold', size: 2 },
    lb: { ssh_hostname: '192.0.2.1' },
    top: { tier: 'gold' },
    web9: {},
  });

  const { report } = await site.json([spec, 'debug-inventory', 'deploys/site.ts', '--data', 'tier=gold'], { env });
  expect(report.hosts).toMatchObject(JSON.parse(JSON.stringify(printed.hosts).replace('correct horse', '***')));
});

test('a loaded inventory runs, and a mistake is a UsageError', async () => {
  const { printed } = await program(
    `import { addOp, loadInventory, runOps, State, server, UsageError } from 'fig-deploy';
const state = new State(await loadInventory('hosts.yml'));
addOp(state, server.shell, { commands: ['echo hello'] });
const { stdout } = (await runOps(state)).hosts[0].operations[0];
const refusal = (...args) => loadInventory(...args).catch((error) => error instanceof UsageError && error.message);
console.log(JSON.stringify([stdout, await refusal('host.yml'), await refusal('bad.ts'), await refusal(['a']), await refusal('a,', { dat: {} })]));`,
    { 'hosts.yml': 'all: { hosts: { here: { ansible_connection: local } } }', 'bad.ts': 'export const = 1;' },
  );
  expect(printed).toEqual([
    'hello\n',
    'There is no inventory file host.yml. Did you mean "hosts.yml"?',
    expect.stringContaining('Syntax error'),
    expect.stringContaining('takes a string'),
    expect.stringContaining('Did you mean "data"?'),
  ]);
});

test("loading a TypeScript inventory leaves the way in which the program's own modules load alone", async () => {
  const { printed } = await program(
    `import { loadInventory } from 'fig-deploy';
const { hosts } = await loadInventory('inventory.ts');
const own = await import('./own').then(() => 'found', ({ code }) => code);
console.log(JSON.stringify([hosts.map(String), own]));`,
    { 'inventory.ts': "export { web } from './web';", 'web.ts': "export const web: string[] = ['a'];", 'own.mjs': '' },
  );
  expect(printed).toEqual([['a'], 'ERR_MODULE_NOT_FOUND']);
});
