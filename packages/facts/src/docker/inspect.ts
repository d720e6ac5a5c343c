import { arg, type Fact, fact, type InputOf, isPlainObject, sh } from '@fig-deploy/core';
import { jsonIn } from '../json-output.ts';
import { dockerArea } from './areas.ts';
import type { DockerContainerValue, DockerImageValue, DockerNetworkValue, DockerVolumeValue } from './objects.ts';

const ABSENT = /no such (container|image|volume|network|object)|network \S+ not found/i;

const OBJECT = {
  /** The object's name or id. */
  objectId: arg.name(),
};

// Containers stop when the engine's service does.
function areas(kind: string, name?: string): string[] {
  return [dockerArea(kind, name), ...(kind === 'container' ? ['services'] : [])];
}

function one<Value>(name: string, kind: string): Fact<InputOf<typeof OBJECT>, Value | null> {
  return fact({
    name,
    args: OBJECT,
    requiresCommand: 'docker',
    successExitCodes: [0, 1],
    dependsOn: ({ objectId }) => areas(kind, objectId),
    // Without the echo, a failure that printed nothing would give the default.
    command: ({ objectId }) => sh`echo; docker ${kind} inspect -- ${objectId}`,
    default: () => null,
    process(lines, { exitCode, stderr }): Value | null {
      if (exitCode === 0)
        return jsonIn<[Value]>(lines, 'docker', (list) => Array.isArray(list) && isPlainObject(list[0]))[0];
      if (ABSENT.test(stderr)) return null;
      throw new Error(stderr.trim());
    },
  });
}

function all<Value>(name: string, kind: string): Fact<unknown, Value[]> {
  return fact({
    name,
    requiresCommand: 'docker',
    dependsOn: areas(kind),
    command: () => sh`ids=$(docker ${kind} ls --quiet ${kind === 'container' ? ['--all'] : []}) || exit
[ -z "$ids" ] || docker ${kind} inspect $(printf '%s\n' $ids | sort -u)`,
    default: () => [],
    process: (lines): Value[] => jsonIn<Value[]>(lines, 'docker', Array.isArray),
  });
}

/** What `docker inspect` says of one container, or `null` if there is none. */
export const DockerContainer = one<DockerContainerValue>('docker.DockerContainer', 'container');

/** What `docker inspect` says of one image, or `null` if the host does not have it. */
export const DockerImage = one<DockerImageValue>('docker.DockerImage', 'image');

/** What `docker inspect` says of one network, or `null` if there is none. */
export const DockerNetwork = one<DockerNetworkValue>('docker.DockerNetwork', 'network');

/** What `docker inspect` says of one volume, or `null` if there is none. */
export const DockerVolume = one<DockerVolumeValue>('docker.DockerVolume', 'volume');

/** What `docker inspect` says of every container, running or not. */
export const DockerContainers = all<DockerContainerValue>('docker.DockerContainers', 'container');

/** What `docker inspect` says of every image. */
export const DockerImages = all<DockerImageValue>('docker.DockerImages', 'image');

/** What `docker inspect` says of every network. */
export const DockerNetworks = all<DockerNetworkValue>('docker.DockerNetworks', 'network');

/** What `docker inspect` says of every volume. */
export const DockerVolumes = all<DockerVolumeValue>('docker.DockerVolumes', 'volume');
