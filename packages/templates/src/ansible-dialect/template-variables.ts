import { statSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { fail } from '../template-error.ts';
import { WallClock } from './dates.ts';
import type { Controller, Variable, VariableSource } from './variables.ts';

/** The variables that Ansible sets for each template file. A template that is given as text has no `file`. */
export function templateVariables(
  { managed, now }: Controller,
  variables: VariableSource,
  file: string | undefined,
  { src, dest }: { src: string; dest: string | null },
): ReadonlyMap<string, Variable> {
  const stats = (): { uid: number; mtime: Date } =>
    file ? statSync(file) : fail('A template that is given as text has no owner and no time.');
  const owner = (): string =>
    stats().uid === userInfo().uid ? userInfo().username : fail(`The name of the owner of ${file} is not known.`);
  const fields: Record<string, () => string> = { host: hostname, uid: owner, file: () => src };
  const banner = (): string => {
    const filled = managed.replace(/\{\{|\}\}|\{(\w*)\}/g, (whole, name?: string) =>
      name === undefined ? whole.slice(1) : (fields[name]?.() ?? fail(`ansible_managed cannot use ${whole}.`)),
    );
    return filled.includes('%') ? new WallClock(stats().mtime).strftime(filled) : filled;
  };
  const own = new Map<string, Variable>([
    ['template_host', made(hostname)],
    ['template_uid', made(owner)],
    ['template_path', made(() => src)],
    ['template_fullpath', made(() => file ?? null)],
    ['template_destpath', made(() => dest)],
    ['template_mtime', made(() => new WallClock(stats().mtime))],
    ['template_run_date', made(() => new WallClock(now))],
  ]);
  // Ansible 2.14 ignores a variable of this name in its files. One that the deploy passes is meant.
  const chosen = variables.get('ansible_managed');
  if (chosen && 'given' in chosen) return own;
  return own.set('ansible_managed', {
    source: 'ansible.cfg',
    get written() {
      return banner();
    },
  });
}

function made(make: () => Extract<Variable, { made: unknown }>['made']): Variable {
  return {
    get made() {
      return make();
    },
  };
}
