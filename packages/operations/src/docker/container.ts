import { arg, type Change, OperationError, operation, type ShellCommand, sh, UnknownError } from '@fig-deploy/core';
import { type DockerContainerValue, dockerArea, facts } from '@fig-deploy/facts';
import { foreseen } from '../foreseen.ts';
import { imageName, objectName } from './arguments.ts';
import { createContainer } from './container/create.ts';
import { DEFINITION, type Definition, hasSettings } from './container/definition.ts';
import { differences } from './container/differences.ts';
import { undoUpdates } from './container/drift.ts';
import { readEnvFiles } from './container/env-files.ts';
import { imageKey, pullImage } from './obtain-image.ts';
import { requireStarted, SETTLE, warnOfRestarts } from './started.ts';

const ENDED = ['exited', 'removing', 'dead'];

/**
 * Runs, stops or removes a container. It is recreated only when its definition differs or its tag names another image.
 * The image is pulled and the new container made before the old one is touched, and if Docker cannot start the new
 * one, the old one is put back, unless it had `autoRemove`. Only named volumes and host paths carry data over to a new
 * container. The definition is kept in a label. What `docker update` has made of a given `restartPolicy`, `cpus` or
 * `memory` is put back in place.
 *
 * A second after its start, the container must be running or have exited with 0; otherwise the operation fails with
 * its log. One that Docker keeps restarting is a warning, since it may be waiting for a later step. One that has exited
 * is started again by the next run. Nothing waits for its health check.
 *
 * @example
 * docker.container({ container: 'web', image: 'nginx:1.27', ports: '80:80', restartPolicy: 'unless-stopped' });
 * docker.container({ container: 'web', start: false });
 */
export const container = operation({
  name: 'docker.container',
  args: {
    /** The container's name. */
    container: objectName,
    /** The image to run. Without it, an existing container is only started, stopped or removed. */
    image: imageName.optional(),
    ...DEFINITION,
    /** Pull the image on every run, and not just when the host lacks it. */
    pullAlways: arg.boolean().default(false),
    /** Whether the container should exist. Its volumes are never removed. */
    present: arg.boolean().default(true),
    /** Recreate the container on every run. */
    force: arg.boolean().default(false),
    /** Whether the container should be running. */
    start: arg.boolean().default(true),
  },
  subject: ({ container }) => container,
  check: ({ container: _, image, pullAlways, present, force, start: __, ...definition }) =>
    present && !image && (force || pullAlways || hasSettings(definition))
      ? 'give `image` too: without it, a container can only be started, stopped or removed.'
      : undefined,
  verify: true,
  touches: ({ container, volumes, mounts }) => [
    dockerArea('container', container),
    'network',
    'firewall',
    // Docker makes the volumes and host folders that are missing, and the container may write to them.
    ...volumes
      .map((volume) => volume.replace(/:.*/s, ''))
      .map((from) => (from.includes('/') ? from : dockerArea('volume', from))),
    ...(mounts.length > 0 ? [dockerArea('volume'), '/'] : []),
  ],
  async *plan({ container: name, image, pullAlways, present, force, start, ...given }, context) {
    const { host, preview, checking } = context;
    const readImage = () => (image && present ? host.getFact(facts.docker.DockerImage, { objectId: image }) : null);
    let [found, local, fromFiles, pending] = await Promise.all([
      host.getFact(facts.docker.DockerContainer, { objectId: name }),
      readImage(),
      readEnvFiles(context, present ? given.envFiles : []),
      foreseen<'new' | 'maybe'>(host),
    ]);
    // Docker also answers for a container whose id starts with the name.
    const old = found?.Name === `/${name}` ? found : null;

    const subject = `container ${name}`;
    if (checking) {
      // With `--rm`, a container that has ended is gone, or going.
      const ended = old ? old.HostConfig.AutoRemove && ENDED.includes(old.State.Status) : mayVanish(image, given);
      if (ended) return;
    }

    if (!present) {
      if (!old) return host.noop(`container ${name} does not exist`);
      // With `autoRemove`, stopping is all that it takes.
      const remove = old.HostConfig.AutoRemove && old.State.Running ? [] : sh`&& docker rm ${old.Id}`;
      return yield sh`docker stop ${old.Id} ${remove}`.with({ label: `remove container ${name}` });
    }

    if (image) {
      const coming = pending(imageKey(image));
      if ((pullAlways && !checking) || (!local && !coming)) {
        yield pullImage(image, local);
        if (!preview) local = await readImage();
      }
      const definition = { ...given, envVars: { ...fromFiles, ...given.envVars } };
      const changes: Change[] = old ? differences(old, local, definition) : [];
      if (old && (coming === 'new' || old.Image !== local?.Id))
        changes.unshift({
          kind: 'attribute',
          subject: name,
          attribute: 'image',
          before: old.Config.Image,
          after: image,
        });
      if (!old || (force && !checking) || changes.length > 0) {
        const label = `${old ? 'recreate' : 'create'} container ${name}`;
        return yield createContainer(name, image, definition, { old, start }).with({ label, changes });
      }
      if (coming) throw new UnknownError(`it depends on whether ${image} changes`);
      yield* undoUpdates(old, definition);
    }

    if (!old) throw new OperationError(`There is no container ${name}. Give \`image\` to create it.`);
    const { Status: status, ExitCode: exitCode } = old.State;
    if (checking && start) return await requireStarted(subject, { id: old.Id, status, exitCode }, context);
    if (start && status === 'restarting') warnOfRestarts(subject, exitCode, context);
    const command = setRunning(old, start);
    if (command) yield command;
    else host.noop(`container ${name} is ${start ? 'running' : 'stopped'}`);
  },
});

function mayVanish(image: string | undefined, { autoRemove, extraArgs }: Definition): boolean {
  return !image || autoRemove || extraArgs.some((word) => /^--rm(=true)?$/.test(word));
}

function setRunning({ Id, Name, State }: DockerContainerValue, running: boolean): ShellCommand | undefined {
  if (State.Running === running && !State.Paused) return undefined;
  const verb = running ? (State.Paused ? 'unpause' : 'start') : 'stop';
  return sh`docker ${verb} ${Id} ${verb === 'start' ? sh`&& ${SETTLE}` : []}`.with({
    label: `${verb} container ${Name.slice(1)}`,
  });
}
