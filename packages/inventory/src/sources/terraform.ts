import { type Data, didYouMean, type HostEntry, isPlainObject, UsageError } from '@fig-deploy/core';
import { isFolder } from '../folders.ts';
import { parseJson } from '../formats/json.ts';
import { readTextFile } from '../read-file.ts';
import { runTool } from '../run-tool.ts';
import { markSecret } from '../secret-values.ts';
import type { InventorySource, SourceHosts } from './registry.ts';
import { asState, machinesIn, withoutAddress } from './terraform-state.ts';
import { valueAt } from './value-at.ts';

const DEFAULT_OUTPUT = 'fig_inventory';
const NEVER_SECRET = ['ssh_hostname', 'ssh_port', 'ssh_user'];

/** `@terraform/[<folder or state file>:][<output>]`. With no output: `fig_inventory`, or else the state's machines. */
export const terraform: InventorySource = {
  name: 'terraform',
  async load({ target }) {
    const [, place = '.', path = ''] = /^(.*\.tfstate)$/.exec(target) ?? /^(?:(.+):)?(.*)$/s.exec(target) ?? [];
    const file = isFolder(place) ? undefined : await readTextFile(place);
    const saved = file && asState(parseJson(file.text, place), place);
    const outputs = saved ? saved.outputs : await ask(place, 'output', '-json');
    if (path || valueAt(outputs, [DEFAULT_OUTPUT]))
      return fromOutput(outputs, path || DEFAULT_OUTPUT, file?.encrypted === true);
    const state = saved ?? (await ask(place, 'state', 'pull'));
    if (state === undefined) throw new UsageError('there is no state. Run `terraform apply` first.');
    return machinesIn(asState(state, 'the state'));
  },
};

/** Gives `undefined` if the program prints nothing. */
async function ask(folder: string, ...args: string[]): Promise<unknown> {
  const program = process.env.FIG_TERRAFORM || 'terraform';
  const output = await runTool(program, args, { cwd: folder });
  const what = `The output of ${program} ${args.join(' ')}`;
  // Warnings about the command's own configuration come first, on the same stream.
  const start = output.search(/^\{/m);
  if (start >= 0) return parseJson(output.slice(start), what);
  if (output.trim() === '') return undefined;
  throw new UsageError(
    `${what} holds no JSON. It starts: ${JSON.stringify(output.trim().split('\n', 1)[0]?.slice(0, 80))}`,
  );
}

function fromOutput(outputs: unknown, path: string, encrypted: boolean): SourceHosts {
  const [name = '', ...keys] = path.split('.');
  const output = valueAt(outputs, [name]);
  if (!isPlainObject(output)) {
    const names = Object.keys(outputs ?? {});
    const known = names.length > 0 ? ` The outputs are ${names.join(', ')}.` : ' Run `terraform apply` first.';
    throw new UsageError(`there is no output "${name}".${didYouMean(name, names) || known}`);
  }
  // pyinfra's spelling has `.value` after the name.
  const value = valueAt(output.value, keys) ?? valueAt(output, keys);
  const toHost = (item: unknown, key?: string): HostEntry =>
    readHost(item, key, path, encrypted || output.sensitive === true);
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
  const given = item === '' || item === null ? { ssh_hostname: item } : item;
  const { name = key, ...data }: Data = isPlainObject(given) ? given : {};
  const host = name ?? data.ssh_hostname;
  if (!isPlainObject(given) || typeof host !== 'string' || !host) {
    throw new UsageError(
      `each host in the output ${path} must be an address, or an object with an ssh_hostname or a name.`,
    );
  }
  if (sensitive)
    for (const [field, value] of Object.entries(data)) if (!NEVER_SECRET.includes(field)) markSecret(value);
  if (!('ssh_hostname' in data) || data.ssh_hostname) return [host, data];
  const { ssh_hostname: _, ...rest } = data;
  return [host, { ...rest, ...withoutAddress(host, 'Start it') }];
}
