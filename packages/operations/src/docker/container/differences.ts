import { type Change, holdsSecret, MASK } from '@fig-deploy/core';
import type { DockerContainerValue, DockerImageValue } from '@fig-deploy/facts';
import { parsePairs } from '../arguments.ts';
import { type Definition, parseLabel, RECORD_LABEL, recordOf } from './definition.ts';

/** How a container differs from its definition, its image aside. */
export function differences(
  container: DockerContainerValue,
  image: DockerImageValue | null,
  wanted: Definition,
): Change[] {
  const subject = container.Name.slice(1);
  const stored = container.Config.Labels?.[RECORD_LABEL];
  const before = stored ? parseLabel(subject, stored) : recordOf(infer(container, image, wanted));
  const after = recordOf(wanted);
  const env = parsePairs(container.Config.Env ?? []);
  const notes = [
    ...Object.entries(wanted.envVars)
      .filter(([name, value]) => Object.hasOwn(env, name) && env[name] !== value)
      .map(([name]) => `${name} has a new value`),
    ...wanted.networks
      .filter((name) => !isJoined(container, name))
      .map((name) => `${subject} is not in the network ${name}`),
  ];
  return [
    ...[...new Set([...before.keys(), ...after.keys()])]
      .filter((name) => before.get(name) !== after.get(name))
      .map(
        (attribute): Change => ({
          kind: 'attribute',
          subject,
          attribute,
          // Where the new value holds a secret, the old one held the secret before it.
          before: holdsSecret(after.get(attribute) ?? '') ? before.get(attribute) && MASK : before.get(attribute),
          after: after.get(attribute) ?? 'not set',
        }),
      ),
    ...notes.map((text): Change => ({ kind: 'note', text })),
  ];
}

// A network may also be given by id, as `default`, as `container:name`, or as `name=...,alias=...`.
function isJoined({ NetworkSettings }: DockerContainerValue, given: string): boolean {
  const name = /(?:^|,)name=([^,]+)/.exec(given)?.[1] ?? given;
  if (name.includes(':') || name === 'default') return true;
  const joined = Object.entries(NetworkSettings.Networks ?? {});
  // A container that has never run may not know its networks' ids.
  const mayBeId = /^[\da-f]{12,64}$/.test(name);
  return joined.some(
    ([key, { NetworkID }]) => key === name || (mayBeId && (!NetworkID || String(NetworkID).startsWith(name))),
  );
}

// For a container that something else made. What cannot be told from Docker's account of it counts as different.
function infer(
  { Config, HostConfig, NetworkSettings }: DockerContainerValue,
  image: DockerImageValue | null,
  wanted: Definition,
): Partial<Definition> {
  const inherited = image?.Config ?? {};
  const own = (
    all: Record<string, string>,
    base: Record<string, string>,
    asked: Record<string, string>,
  ): Record<string, string> =>
    Object.fromEntries(Object.entries(all).filter(([name, value]) => name in asked || base[name] !== value));
  const policy = HostConfig.RestartPolicy.Name;
  return {
    ports: Object.entries(HostConfig.PortBindings ?? {}).flatMap(([port, bindings]) =>
      (bindings ?? []).map(({ HostIp, HostPort }) =>
        [HostIp, HostPort, port.replace('/tcp', '')].join(':').replace(/^:+/, ''),
      ),
    ),
    networks: Object.keys(NetworkSettings.Networks ?? {}).filter(
      (name) => name !== 'bridge' || wanted.networks.includes(name),
    ),
    volumes: [...(HostConfig.Binds ?? [])],
    envVars: own(parsePairs(Config.Env ?? []), parsePairs(inherited.Env ?? []), wanted.envVars),
    labels: own(Config.Labels ?? {}, inherited.Labels ?? {}, wanted.labels),
    restartPolicy: policy && policy !== 'no' ? policy : undefined,
    privileged: HostConfig.Privileged,
    command: String(Config.Cmd) === String(inherited.Cmd) ? [] : [...(Config.Cmd ?? [])],
    user: Config.User && Config.User !== inherited.User ? Config.User : undefined,
  };
}
