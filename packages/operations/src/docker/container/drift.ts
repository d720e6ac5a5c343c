import { type ShellCommand, sh } from '@fig-deploy/core';
import type { DockerContainerValue } from '@fig-deploy/facts';
import { flags } from '../../flags.ts';
import { settingChanges, unmet } from '../../settings.ts';
import type { Definition } from './definition.ts';

const OVERRIDES = /^(--restart|--cpus|--memory|-m)/;

/** Puts back, in place, what `docker update` has altered of the settings that were given. */
export function undoUpdates({ Id, Name, HostConfig }: DockerContainerValue, wanted: Definition): ShellCommand[] {
  if (wanted.extraArgs.some((word) => OVERRIDES.test(word))) return [];
  const { Name: policy, MaximumRetryCount: tries } = HostConfig.RestartPolicy;
  const has = {
    restartPolicy: `${policy || 'no'}${tries ? `:${tries}` : ''}`,
    cpus: Number(HostConfig.NanoCpus) / 1e9,
    memory: Number(HostConfig.Memory),
  };
  // A limit cannot be updated to 0. Docker records that for one which the kernel cannot enforce.
  const settings = unmet(
    {
      restartPolicy: wanted.restartPolicy?.replace(/:0+$/, ''),
      cpus: (has.cpus && wanted.cpus) || undefined,
      memory: (has.memory && bytesOf(wanted.memory)) || undefined,
    },
    has,
  );
  const options = flags({ '--restart': settings.restartPolicy, '--cpus': settings.cpus, '--memory': settings.memory });
  if (options.length === 0) return [];
  const name = Name.slice(1);
  const changes = settingChanges(name, settings, has);
  return [sh`docker update ${options} ${Id}`.with({ label: `update container ${name}`, changes })];
}

function bytesOf(size = ''): number {
  const [, amount, unit] = /^([\d.]+) ?([kmgtp])?i?b?$/i.exec(size) ?? [];
  return Math.floor(Number(amount) * 1024 ** (unit ? 'kmgtp'.indexOf(unit.toLowerCase()) + 1 : 0));
}
