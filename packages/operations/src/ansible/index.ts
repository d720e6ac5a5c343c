import {
  ArgumentError,
  ansibleBlock,
  type Data,
  isPlainObject,
  readRolesWith,
  runningDeploy,
  UsageError,
} from '@fig-deploy/core';

const load = () => import('./gather.ts');

/** Lets `deploy({ ansibleRole })` read roles. */
export function enableAnsibleRoles(): void {
  readRolesWith(async (folder) => (await load()).readRole(folder));
}

/** Gathered facts by their names in `ansible_facts`. Reading one that is not available is an error. */
export interface AnsibleFacts {
  readonly system: string;
  readonly architecture: string;
  readonly os_family: string;
  readonly distribution: string;
  readonly distribution_version: string;
  readonly distribution_major_version: string;
  readonly distribution_release: string;
  readonly hostname: string;
  readonly fqdn: string;
  readonly pkg_mgr: string;
  readonly service_mgr: string;
  readonly processor_vcpus: number;
  readonly memtotal_mb: number;
  readonly [name: string]: unknown;
}

/**
 * Gathers the host's facts as Ansible's `setup` does, once a run. After it, `host.data` can give the variables that use
 * facts. A template needs no such call.
 * @example
 * const { os_family } = await ansibleFacts();
 */
export async function ansibleFacts(): Promise<AnsibleFacts> {
  const scope = runningDeploy();
  if (!scope) throw new UsageError('ansibleFacts() was called outside a deploy.');
  const { gather, plainFacts } = await load();
  await gather(scope.host, scope);
  return plainFacts(scope.host) as AnsibleFacts;
}

/**
 * Sets variables for the operations in `fn`, as `include_vars` and `set_fact` do. A string names a file in the role's
 * vars/ or beside the deploy, and may hold Jinja. An object gives values. Of several, the last wins.
 * @example
 * await ansibleVars(['{{ ansible_os_family }}.yml', { workers: 4 }], () => {
 *   files.template({ src: 'nginx.conf.j2', dest: '/etc/nginx/nginx.conf' });
 * });
 */
export function ansibleVars<T>(
  variables: string | Readonly<Data> | readonly (string | Readonly<Data>)[],
  fn: () => T,
): Promise<Awaited<T>> {
  const given = [variables].flat();
  if (typeof fn !== 'function' || !given.every((each) => typeof each === 'string' || isPlainObject(each)))
    throw new ArgumentError(
      "ansibleVars takes files or values, and a function: ansibleVars('Debian.yml', () => { ... }).",
    );
  return ansibleBlock(
    ansibleVars,
    async (scope) => {
      const { readVariables, textOf, withFacts } = await load();
      const named = await withFacts(scope, () =>
        given.map((each) => (typeof each === 'string' ? textOf(each, scope) : each)),
      );
      return readVariables(scope, named);
    },
    fn,
  ) as Promise<Awaited<T>>;
}
