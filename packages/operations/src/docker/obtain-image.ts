import { type ShellCommand, sh } from '@fig-deploy/core';
import { type DockerImageValue, dockerArea } from '@fig-deploy/facts';
import { expectation } from '../foreseen.ts';

/** On the containerd store an image's id covers its provenance, which holds the time, so no two builds would be equal. */
export const REPEATABLE = sh`BUILDX_NO_DEFAULT_ATTESTATIONS=1`;

/** Under this key, a preview expects `new` of an image that will arrive, and `maybe` of one that may. */
export function imageKey(image: string): string[] {
  return ['docker image', image];
}

/** Runs a command that pulls or builds `tags`. Where the host had them all, it is a change only if one has another id. */
export function obtainImage(
  command: ShellCommand,
  label: string,
  tags: readonly string[],
  before: readonly (DockerImageValue | null)[],
): ShellCommand {
  const ids = before.map((image) => `${image?.Id}\n`).join('');
  const missing = before.includes(null);
  return sh`${command} >&2 && docker image inspect --format '{{.Id}}' -- ${tags}`.with({
    ...command.options,
    label,
    changedWhen: missing ? undefined : ({ stdout }) => stdout !== ids,
    touches: tags.map((tag) => dockerArea('image', tag)),
    effects: tags.map((tag) => expectation(imageKey(tag), missing ? 'new' : 'maybe')),
  });
}

export function pullImage(image: string, before: DockerImageValue | null): ShellCommand {
  return obtainImage(sh`docker pull --quiet -- ${image}`, `pull ${image}`, [image], [before]);
}
