import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import {
  addDeploy,
  type ConfigOptions,
  type DeployFunction,
  type HostEntry,
  type HostReport,
  Inventory,
  runOps,
  State,
  type StateOptions,
} from 'fig-deploy';
import { expect, onTestFinished } from 'vitest';

export interface RunOptions extends StateOptions {
  host?: HostEntry;
  hosts?: HostEntry[];
  config?: ConfigOptions;
  directory?: string;
}

export async function run(deploy: DeployFunction, options: RunOptions = {}) {
  return (await runWarned(deploy, options)).report;
}

/** The first host's report, and the run's warnings, one a line. */
export async function runWarned(deploy: DeployFunction, given: RunOptions = {}) {
  const { host = '@local', hosts = [host], config, directory, ...options } = given;
  const state = new State(new Inventory(hosts), { HISTORY: false, ...config }, options);
  const said: string[] = [];
  state.addCallbackHandler((event) => 'level' in event && event.level === 'warning' && said.push(event.text));
  addDeploy(state, deploy, { directory });
  return { report: (await runOps(state)).hosts[0] as HostReport, warnings: said.join('\n') };
}

export const statuses = ({ operations }: HostReport) => operations.map(({ status }) => status);

/** Runs a deploy as a plan that binds. `meanwhile` happens at the prompt; `asked` is what was then not approved. */
export async function runApproved(deploy: DeployFunction, options: RunOptions = {}, meanwhile = () => {}) {
  const asked: string[] = [];
  const confirm: StateOptions['confirm'] = async (_steps, differences) => {
    if (differences.length === 0) meanwhile();
    asked.push(...differences.flatMap(({ details }) => details));
    return differences.length === 0;
  };
  return { report: await run(deploy, { ...options, confirm }), asked };
}

/** The preview agrees with the real run, which keeps to its plan and changes something; a second run changes nothing. */
export async function converge(deploy: DeployFunction, options: RunOptions = {}) {
  const dry = await run(deploy, { ...options, dry: true });
  const { report: first, asked } = await runApproved(deploy, options);
  expect(asked).toEqual([]);
  expect(first.error).toBeUndefined();
  expect(statuses(first)).toContain('changed');
  expect(statuses(dry)).toEqual(statuses(first));
  const second = await run(deploy, options);
  expect(second.operations.filter(({ status }) => status !== 'unchanged')).toEqual([]);
  return { dry, first, second };
}

/** A folder that holds `files` and goes when the test ends. Calling the result gives a path in it. */
export function folder(files: Record<string, string | Uint8Array> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'fig-files-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const at = (name = '') => join(root, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(name.endsWith('/') ? at(name) : dirname(at(name)), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(at(name), content);
  }
  return at;
}

/** An `env` in which each of these shell scripts stands in for the program of its name. */
export function standIns(scripts: Record<string, string>) {
  const at = folder();
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(at(name), `#!/bin/sh\nPATH=\${PATH#*:}\n${script}\n`, { mode: 0o755 });
  return { PATH: `${at()}:${process.env.PATH}` };
}

export const read = (path: string) => readFileSync(path, 'latin1');
export const modeOf = (path: string) => (lstatSync(path).mode & 0o7777).toString(8);

/** Everything under a folder: `644 text` for a file, `755/` for a directory, `-> target` for a link. */
export function describeTree(root: string, prefix = ''): Record<string, string> {
  const tree: Record<string, string> = {};
  for (const name of readdirSync(root)) {
    const path = join(root, name);
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) tree[prefix + name] = `-> ${readlinkSync(path)}`;
    else if (stats.isFile()) tree[prefix + name] = `${modeOf(path)} ${read(path)}`;
    else Object.assign(tree, { [prefix + name]: `${modeOf(path)}/` }, describeTree(path, `${prefix}${name}/`));
  }
  return tree;
}

// Commands on @local inherit it, and the tests spell out the modes that it gives.
process.umask(0o022);
