import type { AnsibleScope, Data, DeployScope, Host } from '@fig-deploy/core';

/** Some variables. Those with a `source` are from one of Ansible's files, and may hold expressions. */
export interface Layer {
  readonly data: Readonly<Data>;
  readonly source?: string;
}

/** A role's variables, after those of the roles that it depends on. */
export interface RoleVariables {
  readonly defaults: readonly Layer[];
  readonly vars: readonly Layer[];
}

export interface Scope extends AnsibleScope {
  /** The roles around this place, outermost first. */
  readonly around: readonly RoleVariables[];
  /** From `ansibleVars`, and the arguments of the roles' deploys. */
  readonly set: readonly Layer[];
}

// The roles of a play see each other's variables.
const called = new WeakMap<Host, Map<string, RoleVariables>>();

export function noteRole(host: Host, folder: string, role: RoleVariables): void {
  called.set(host, (called.get(host) ?? new Map()).set(folder, role));
}

export function scopeIn(deploy: DeployScope | undefined): Scope | undefined {
  return deploy?.ansible as Scope | undefined;
}

/** What a deploy adds below the inventory's variables and above them, each from what counts least. */
export function layersIn(deploy: DeployScope | undefined, host: Host): RoleVariables {
  if (!deploy) return { defaults: [], vars: [] };
  const { around = [], set = [] } = scopeIn(deploy) ?? {};
  const roles = [...(called.get(host)?.values() ?? []), ...around];
  return {
    defaults: [...roles.flatMap((role) => role.defaults), { data: deploy.data ?? {} }],
    vars: [...roles.flatMap((role) => role.vars), ...set],
  };
}
