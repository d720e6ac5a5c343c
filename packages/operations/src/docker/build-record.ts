import { createHash } from 'node:crypto';
import type { DockerImageValue } from '@fig-deploy/facts';

/** Holds two digests: of the context's path, and of the arguments that an image does not show. */
export const BUILD_LABEL = 'fig-deploy.build.v1';

export interface BuildArguments {
  readonly path: string;
  readonly dockerfile?: string;
  readonly target?: string;
  readonly platform?: string;
  readonly buildArgs: Readonly<Record<string, string>>;
  readonly labels: Readonly<Record<string, string>>;
}

export function buildRecord({ path, dockerfile = 'Dockerfile', target, buildArgs }: BuildArguments): string {
  return [path, [dockerfile, target, Object.entries(buildArgs).sort()]]
    .map((part) => createHash('sha256').update(JSON.stringify(part)).digest('hex').slice(0, 16))
    .join(':');
}

/** Why the images that the host has are not what these arguments would build, as far as that can be told. */
export function whyOutdated(images: readonly DockerImageValue[], wanted: BuildArguments): string | undefined {
  const [image] = images;
  if (!image || images.some(({ Id }) => Id !== image.Id)) return 'the tags name different images';
  const labels = image.Config?.Labels ?? {};
  const label = Object.keys(wanted.labels).find((name) => labels[name] !== wanted.labels[name]);
  if (label) return `its label ${label} differs`;
  const architecture = /^[^/,]+\/(amd64|arm64|arm|386)(\/[^,]*)?$/.exec(wanted.platform ?? '')?.[1];
  if (architecture && image.Architecture && image.Architecture !== architecture)
    return `it is for ${image.Architecture}`;
  // An image inherits the labels of its base, which has another path.
  const [had, has] = [labels[BUILD_LABEL]?.split(':'), buildRecord(wanted).split(':')];
  if (had && had[0] === has[0] && had[1] !== has[1])
    return 'it was built with another `buildArgs`, `target` or `dockerfile`';
  return undefined;
}
