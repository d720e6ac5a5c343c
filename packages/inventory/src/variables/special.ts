import { basename, dirname, resolve } from 'node:path';
import { type Data, type Host, type Inventory, UsageError } from '@fig-deploy/core';
import type { Origin } from './origin.ts';

export type Specials = Readonly<Record<string, () => unknown>>;

const ABOUT_THE_PLAY =
  /^(play_hosts|role_(names|uuid)|ansible_(play_\w+|(dependent|parent)_role_\w+|role_names|(run|skip)_tags|forks|playbook_python|config_file|inventory_sources|search_path|collection_name))$/;

/** Ansible's `groups`: in its order as far as its files go, and then with what was added from elsewhere. */
export function groupsOf(inventory: Inventory, { groups: written }: Origin): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of new Set(['all', 'ungrouped', ...written.keys(), ...Object.keys(inventory.groups)])) {
    const hosts = name === 'ungrouped' ? inventory.hosts.filter(isUngrouped) : (inventory.groups[name] ?? []);
    groups.set(name, [...new Set([...(written.get(name) ?? []), ...hosts.map(String)])]);
  }
  return groups;
}

/** The variables that Ansible sets for a host, and that nothing but extra variables replaces. */
export function hostSpecials(host: Host, { files, cwd }: Origin, playbook: string | undefined): Specials {
  const file = (): string =>
    resolve(cwd, files.get(host.name) ?? refuse(`${host.name} is not from an Ansible inventory file.`));
  return {
    inventory_hostname: () => host.name,
    inventory_hostname_short: () => (/^[\d.]+$/.test(host.name) ? host.name : host.name.split('.')[0]),
    inventory_file: file,
    inventory_dir: () => dirname(file()),
    group_names: () => (isUngrouped(host) ? ['ungrouped'] : host.groups.filter((name) => name !== 'all').sort()),
    playbook_dir: () => playbook ?? refuse('playbook_dir is known only inside a deploy.'),
    // A dry run must show the file that a real one writes.
    ansible_check_mode: () => false,
    ansible_diff_mode: () => false,
    ansible_verbosity: () => 0,
    ansible_version: () => ({ string: '2.14.18', full: '2.14.18', major: 2, minor: 14, revision: 18 }),
  };
}

export function roleSpecials(folder: string | undefined): Specials {
  if (folder === undefined) return {};
  return { role_path: () => folder, role_name: () => basename(folder), ansible_role_name: () => basename(folder) };
}

/** What a task sees where no variable says otherwise. `hostvars` has none of these. */
export function taskDefaults(host: Host, connection: () => Readonly<Data>): Specials {
  const kind = (): string =>
    /^@(local|docker|podman|chroot)\b/.exec(String(connection().connect_to ?? host.name))?.[1] ?? 'ssh';
  return {
    ansible_host: () => connection().ssh_hostname ?? host.name,
    ansible_user: () => connection().ssh_user,
    ansible_port: () => connection().ssh_port,
    ansible_connection: kind,
    environment: () => [],
  };
}

/** Left undefined, these would let `| default(...)` choose a value that Ansible would not. */
export function refuseIfAboutThePlay(name: string): void {
  if (ABOUT_THE_PLAY.test(name))
    refuse(`${name} describes a play, which a deploy does not have. Give it a value in \`data\`, or with ansibleVars.`);
}

function isUngrouped(host: Host): boolean {
  return host.groups.every((name) => name === 'all' || name === 'ungrouped');
}

function refuse(problem: string): never {
  throw new UsageError(problem);
}
