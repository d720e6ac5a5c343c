#!/usr/bin/env node
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import {
  addDeploy,
  type ConfigOptions,
  type DeployFunction,
  type HostEntry,
  Inventory,
  runOps,
  State,
} from './index.ts';
import { importUserModule } from './load/module.ts';

const flag = { type: 'boolean' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dry: flag,
    diff: flag,
    json: flag,
    sudo: flag,
    yes: { ...flag, short: 'y' },
    limit: { type: 'string', multiple: true },
  },
});
const [spec = '', ...files] = positionals;
try {
  const inventory = /\.m?[jt]s$/.test(spec)
    ? new Inventory({ groups: { ...(await importUserModule(spec)) } as Record<string, HostEntry[]> })
    : new Inventory(spec.split(','));
  if (values.sudo) inventory.addOverrideData({ sudo: true }, '--sudo');
  const modules = await Promise.all(files.map(importUserModule));
  const config: ConfigOptions = Object.assign({ DIFF: values.diff }, ...modules.map((module) => module.config));
  const state = new State(inventory, config, { dry: values.dry, limit: values.limit });
  for (const [at, file] of files.entries()) {
    addDeploy(state, modules[at]?.default as DeployFunction, { directory: dirname(resolve(file)) });
  }
  const report = await runOps(state);
  console.log(JSON.stringify({ version: 1, ...report }, null, 2));
  process.exitCode = report.ok ? 0 : 1;
} catch (error) {
  console.error(error);
  if (values.json) console.log(JSON.stringify({ version: 1, dry: !!values.dry, error: String(error), hosts: [] }));
  process.exitCode = 2;
}
