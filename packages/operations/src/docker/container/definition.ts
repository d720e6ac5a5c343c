import { arg, holdsSecret, OperationError, type OutputOf, secret } from '@fig-deploy/core';
import { words } from '@fig-deploy/facts';
import { pairs } from '../arguments.ts';

const list = arg.list(arg.name()).default([]);

/** The arguments that make a container what it is, besides its image. */
export const DEFINITION = {
  /** Ports to publish, such as `8080:80` or `127.0.0.1:53:53/udp`. */
  ports: list,
  /** Networks to join, in place of the default bridge. */
  networks: list,
  /** Volumes and host paths to mount, such as `data:/var/lib/app` or `/etc/app:/etc/app:ro`. */
  volumes: list,
  /** Mounts in the syntax of `--mount`. */
  mounts: list,
  /** The container's environment, as an object or as `NAME=value` strings. The values stay out of the process list. */
  envVars: pairs.check(
    (env) => Object.keys(env).every((name) => /^[^\s=#][^\s=]*$/.test(name)),
    'must have names without spaces or =',
  ),
  /** Files of `NAME=value` lines on the host, which `envVars` overrides. A changed value recreates the container. */
  envFiles: list,
  /** Labels, as an object or as `name=value` strings. */
  labels: pairs,
  /** When Docker restarts the container: `no`, `always`, `unless-stopped` or `on-failure[:tries]`. */
  restartPolicy: arg.name().optional(),
  /** Have Docker remove the container when it exits. */
  autoRemove: arg.boolean().default(false),
  /** Give the container all of root's powers over the host. */
  privileged: arg.boolean().default(false),
  /** The container's own host name. */
  hostname: arg.name().optional(),
  /** The program to run in place of the image's entrypoint. */
  entrypoint: arg.string().optional(),
  /** The command, in place of the image's. A string is split into words, and nothing in it is expanded. */
  command: words.default([]),
  /** The user to run as in the container, such as `app` or `1000:1000`. */
  user: arg.name().optional(),
  /** How many CPUs it may use. */
  cpus: arg.number().optional(),
  /** How much memory it may use, such as `512m`. */
  memory: arg.name().optional(),
  /** DNS servers. */
  dns: list,
  /** More options for `docker create`, such as `['--cap-add', 'NET_ADMIN']`. */
  extraArgs: words.default([]),
};

export type Definition = OutputOf<typeof DEFINITION>;

/** Holds the record of the definition from which a container was made. */
export const RECORD_LABEL = 'fig-deploy.definition.v1';

const UNORDERED = ['ports', 'networks', 'volumes', 'mounts', 'envVars', 'labels'];

/** The settings that are set, each as text. Of the environment it holds only the names. */
export function recordOf({
  envVars = {},
  labels = {},
  envFiles: _,
  ...rest
}: Partial<Definition>): Map<string, string> {
  const settings = { ...rest, envVars: Object.keys(envVars), labels: Object.entries(labels) };
  return new Map(
    Object.entries(settings)
      .filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false))
      .map(([name, value]) => [
        name,
        JSON.stringify(Array.isArray(value) && UNORDERED.includes(name) ? value.toSorted() : value),
      ]),
  );
}

/** The value of `RECORD_LABEL`. */
export function labelOf(definition: Definition): string {
  const record = recordOf(definition);
  // Escaped twice, a secret would no longer be recognised.
  for (const text of record.values()) if (holdsSecret(text)) secret(JSON.stringify(text).slice(1, -1));
  return JSON.stringify([...record]);
}

export function parseLabel(container: string, label: string): Map<string, string> {
  try {
    const record = new Map<string, string>(JSON.parse(label));
    if ([...record].flat().every((part) => typeof part === 'string')) return record;
  } catch {
    // Reported below, with the container's name.
  }
  throw new OperationError(`The label ${RECORD_LABEL} of container ${container} is not understood: ${label}`);
}

export function hasSettings(definition: Definition): boolean {
  return recordOf(definition).size > 0 || definition.envFiles.length > 0;
}
