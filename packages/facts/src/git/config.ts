import { arg, fact, type OutputOf, sh } from '@fig-deploy/core';
import { areaOf } from '../area-of.ts';
import { pathArg } from '../files/internal.ts';
import { inRepository } from './command.ts';
import { PLACE } from './questions.ts';
import { parseSettings, placeOf } from './repository.ts';

export const CONFIG_SCOPE = {
  /** The repository whose own settings are meant. Without it, those of the user that commands run as. */
  repo: pathArg().optional(),
  /** Without `repo`, the settings of the whole system. */
  system: arg.boolean().default(false),
};

export function configScope({ repo, system }: OutputOf<typeof CONFIG_SCOPE>): string {
  if (repo) return '--local';
  return system ? '--system' : '--global';
}

/** Where the settings of a scope may be kept. */
export function configAreas({ repo, system }: OutputOf<typeof CONFIG_SCOPE>): string[] {
  if (repo) return [areaOf(`${repo}/.git/config`), areaOf(`${repo}/config`)];
  return system
    ? ['/etc/gitconfig', '/usr/local/etc/gitconfig']
    : ['/root/.gitconfig', '/root/.config/git', '/home', '/Users'];
}

const Settings = fact({
  name: 'git.Settings',
  args: { ...CONFIG_SCOPE, owner: PLACE.owner },
  requiresCommand: 'git',
  dependsOn: configAreas,
  // Unlike --list, this takes a missing file for an empty one, and exits with 1.
  command: (args) => inRepository(args, sh`git config ${configScope(args)} -z --get-regexp . || [ $? = 1 ]`),
  process(_, { stdout }): Record<string, string[]> {
    const settings: Record<string, string[]> = {};
    for (const [key, value] of parseSettings(stdout.toString())) settings[key] = [...(settings[key] ?? []), value];
    return settings;
  },
});

/** Every value of each git setting, with section and name in lower case. Empty if `repo` is not a repository. */
export const GitConfig = fact({
  name: 'git.GitConfig',
  args: CONFIG_SCOPE,
  async derive({ repo, system }, { host }): Promise<Record<string, string[]>> {
    const place = repo ? await placeOf(host, repo) : {};
    return place ? host.getFact(Settings, { ...place, system }) : {};
  },
});
