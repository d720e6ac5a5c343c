import { type Data, didYouMean, type HostEntry, isPlainObject, UsageError } from '@fig-deploy/core';
import { isFolder } from '../folders.ts';
import { parseJson } from '../formats/json.ts';
import { readTextFile } from '../read-file.ts';
import { runTool } from '../run-tool.ts';
import { markSecret } from '../secret-values.ts';
import type { InventorySource, SourceHosts } from './registry.ts';
import { machinesIn, valueAt } from './terraform-state.ts';

const DEFAULT_OUTPUT = 'fig_inventory';
const NEVER_SECRET = ['ssh_hostname', 'ssh_port', 'ssh_user'];

/** `@terraform/[<folder or state file>:][<output>]`. With no output: `fig_inventory`, or else the state's machines. */
export const terraform: InventorySource = {
  name: 'terraform',
  async load({ target }) {
    const [, place = '.', path = ''] = /^(.*\.tfstate)$/.exec(target) ?? /^(?:(.+):)?(.*)$/s.exec(target) ?? [];
    const saved = isFolder(place) ? undefined : parseJson((await readTextFile(place)).text, place);
    const outputs = saved ? valueAt(saved, ['outputs']) : await ask(place, 'output', '-json');
    if (path || valueAt(outputs, [DEFAULT_OUTPUT])) return fromOutput(outputs, path || DEFAULT_OUTPUT);
    return machinesIn(saved ?? (await ask(place, 'state', 'pull')));
  },
};

async function ask(folder: string, ...args: string[]): Promise<unknown> {
  const program = process.env.FIG_TERRAFORM || 'terraform';
  const output = await runTool(program, args, folder);
  // Warnings about the command's own configuration come first, on the same stream.
  const start = output.search(/^\{/m);
  return start < 0 ? {} : parseJson(output.slice(start), `The output of ${program} ${args.join(' ')}`);
}

function fromOutput(outputs: unknown, path: string): SourceHosts {
  const [name = '', ...keys] = path.split('.');
  const output = valueAt(outputs, [name]);
  if (!isPlainObject(output)) {
    const names = Object.keys(outputs ?? {});
    const known = names.length > 0 ? ` The outputs are ${names.join(', ')}.` : ' Run `terraform apply` first.';
    throw new UsageError(`there is no output "${name}".${didYouMean(name, names) || known}`);
  }
  // pyinfra's spelling has `.value` after the name.
  const value = valueAt(output.value, keys) ?? valueAt(output, keys);
  const toHost = (item: unknown, key?: string): HostEntry => readHost(item, key, path, output.sensitive === true);
  if (value === undefined) throw new UsageError(`the output ${name} has no key ${keys.join('.')}.`);
  if (!isPlainObject(value) || 'ssh_hostname' in value) return [value].flat().map((item) => toHost(item));
  const hosts: HostEntry[] = [];
  const groups = new Map<string, HostEntry[]>();
  for (const [key, item] of Object.entries(value)) {
    if (Array.isArray(item))
      groups.set(
        key,
        item.map((each) => toHost(each)),
      );
    else hosts.push(toHost(item, key));
  }
  return { hosts, groups: Object.fromEntries(groups) };
}

function readHost(item: unknown, key: string | undefined, path: string, sensitive: boolean): HostEntry {
  if (typeof item === 'string' && item) return key ? [key, { ssh_hostname: item }] : item;
  const { name = key, ...data }: Data = isPlainObject(item) ? item : {};
  const host = name ?? data.ssh_hostname;
  // A stopped machine has an empty address, and its name must not be tried in its place.
  if (!isPlainObject(item) || typeof host !== 'string' || ('ssh_hostname' in data && !data.ssh_hostname)) {
    throw new UsageError(
      `each host in the output ${path} must be an address, or an object with an ssh_hostname or a name.`,
    );
  }
  if (sensitive)
    for (const [field, value] of Object.entries(data)) if (!NEVER_SECRET.includes(field)) markSecret(value);
  return [host, data];
}
