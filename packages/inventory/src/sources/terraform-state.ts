import { type Data, type HostEntry, isPlainObject, UsageError } from '@fig-deploy/core';
import type { SourceHosts } from './registry.ts';
import { addressOf, isMachine } from './terraform-addresses.ts';

interface Resource {
  readonly module?: string;
  readonly mode: string;
  readonly type: string;
  readonly name: string;
  readonly instances?: readonly { index_key?: string | number; deposed?: string; attributes?: unknown }[];
}

/** Refuses a document that is not a readable state of version 4. `what` names it. */
export function asState(document: unknown, what: string): Data {
  const state = isPlainObject(document) ? document : {};
  if ('encrypted_data' in state) {
    throw new UsageError(
      `${what} is encrypted by OpenTofu. Let OpenTofu open it: set FIG_TERRAFORM=tofu, and write @terraform/<folder>: for the folder of its configuration.`,
    );
  }
  if (state.version === 4) return state;
  throw new UsageError(
    typeof state.version === 'number'
      ? `${what} has version ${state.version}, and only a state of version 4 can be read. Write @terraform/<folder>: to ask Terraform.`
      : `${what} is not a state of Terraform's: it has no version.`,
  );
}

/** The data of a machine that has no address. It stops a run only if that selects it, and its name is never tried. */
export function withoutAddress(host: string, advice: string): Data {
  return { connect_to: new UsageError(`Terraform has no address for ${host}. ${advice}, or add --exclude ${host}.`) };
}

/** The machines in a state. `aws_instance.web[0]` is the host `web-0`, in the group `web`. */
export function machinesIn({ resources = [] }: Data): SourceHosts {
  if (!Array.isArray(resources)) throw new UsageError("the state's resources are not a list.");
  const managed = (resources as Resource[]).flatMap(({ mode, instances = [], ...resource }) =>
    mode === 'managed' ? instances.filter(({ deposed }) => !deposed).map((each) => ({ ...resource, ...each })) : [],
  );
  const objectsOf = (wanted: string): unknown[] =>
    managed.filter(({ type }) => type === wanted).map((each) => each.attributes);
  const groups = new Map<string, HostEntry[]>();
  // A machine with a count of 0 still has its group, so that deploys and --limit can name it.
  for (const { mode, type, name } of resources as Resource[])
    if (mode === 'managed' && isMachine(type)) groups.set(name, []);
  const names = new Set<string>();
  for (const { module = '', type, name, index_key: index, attributes } of managed) {
    if (!isMachine(type)) continue;
    const modules = module.replace(/(^|\.)module\./g, ' ').match(/[\w.-]+/g) ?? [];
    const host = [...modules, name, ...(index === undefined ? [] : [index])].join('-');
    if (names.has(host)) throw new UsageError(`two machines would be named ${host}. List the hosts in an output.`);
    names.add(host);
    const address = addressOf(type, attributes, objectsOf);
    groups
      .get(name)
      ?.push([host, address ? { ssh_hostname: address } : withoutAddress(host, 'List the hosts in an output')]);
  }
  if (names.size > 0) return { groups: Object.fromEntries(groups) };
  throw new UsageError(
    'the state has no output fig_inventory and no machine of a known type. Name an output: @terraform/<output>.',
  );
}
