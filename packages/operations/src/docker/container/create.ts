import { type ShellCommand, sh } from '@fig-deploy/core';
import type { DockerContainerValue } from '@fig-deploy/facts';
import { flags } from '../../flags.ts';
import { pairList, repeated } from '../arguments.ts';
import { SETTLE } from '../started.ts';
import { type Definition, labelOf, RECORD_LABEL } from './definition.ts';

const LONGEST_ENV_LINE = 16_000;

/** Makes a container, in place of `old` if there is one. The old one goes only once the new one has started. */
export function createContainer(
  name: string,
  image: string,
  definition: Definition,
  { old, start }: { old: DockerContainerValue | null; start: boolean },
): ShellCommand {
  const draft = `${name}-fig-deploy-new`;
  const aside = `${name}-fig-deploy-old`;
  const create = createCommand(draft, image, definition);
  const steps = [
    ...definition.networks.slice(1).map((network) => sh`docker network connect -- ${network} "$new"`),
    // A run that was cut short may have left one aside.
    sh`{ docker ${old ? ['rm', '--force'] : 'stop'} ${aside} 2>/dev/null || :; }`,
    ...(old ? [setAside(old.Id, aside)] : []),
    sh`docker rename "$new" ${name}`,
    ...(start ? [sh`docker start "$new"`] : []),
  ];
  const restore = old
    ? sh`docker rename ${old.Id} ${name}; ${old.State.Running ? sh`docker start ${old.Id};` : []}`
    : [];
  return sh`docker rm --force ${draft} >/dev/null 2>&1
new=$(${create}) || exit
if { ${sh.join(steps, ' && ')}; } >/dev/null; then
  docker rm --force ${aside} >/dev/null 2>&1; ${start ? SETTLE : ':'}
else
  { docker rm --force --volumes "$new"; ${restore} } >/dev/null 2>&1; exit 1
fi`.with({
    ...create.options,
    explain: ({ stderr }) => `Could not ${old ? 'recreate' : 'create'} container ${name}: ${stderr.trim()}`,
  });
}

/**
 * Renames first, since a container with `autoRemove` is gone, or going, once it has stopped. Docker refuses to rename
 * one that waits to be restarted, so that one is stopped first.
 */
function setAside(id: string, aside: string): ShellCommand {
  const [rename, stop] = [sh`docker rename ${id} ${aside}`, sh`docker stop ${id}`];
  return sh`if ${rename} 2>/dev/null; then ${stop}; else ${stop} && ${rename}; fi`;
}

function createCommand(name: string, image: string, definition: Definition): ShellCommand {
  const variables = Object.entries(definition.envVars);
  // What an env file cannot hold is taken from the client's own environment.
  const unfit = variables.filter(([, value]) => /[\r\n]/.test(value) || value.length > LONGEST_ENV_LINE);
  const lines = pairList(Object.fromEntries(variables.filter((variable) => !unfit.includes(variable))));
  const options = [
    ...repeated('--publish', definition.ports),
    ...repeated('--volume', definition.volumes),
    ...repeated('--mount', definition.mounts),
    ...repeated('--dns', definition.dns),
    ...repeated('--label', { ...definition.labels, [RECORD_LABEL]: labelOf(definition) }),
    ...unfit.flatMap(([variable]) => ['--env', variable]),
    ...flags({
      '--network': definition.networks[0],
      '--restart': definition.restartPolicy,
      '--rm': definition.autoRemove,
      '--privileged': definition.privileged,
      '--hostname': definition.hostname,
      '--entrypoint': definition.entrypoint,
      '--user': definition.user,
      '--cpus': definition.cpus,
      '--memory': definition.memory,
    }),
    ...definition.extraArgs,
  ];
  return sh`docker create --name ${name} --env-file /dev/stdin ${options} -- ${image} ${definition.command}`.with({
    input: Buffer.from(`${lines.join('\n')}\n`),
    env: Object.fromEntries(unfit),
  });
}
