import { arg, operation, sh } from '@fig-deploy/core';
import { dockerArea, facts } from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { objectName, pairs, repeated } from './arguments.ts';
import { drivers, pairSettings, requireSettings } from './fixed-settings.ts';

/**
 * Creates or removes a volume. One that exists with another driver or other labels is an error, and is never replaced.
 *
 * @example
 * docker.volume({ volume: 'uploads' });
 */
export const volume = operation({
  name: 'docker.volume',
  args: {
    /** The volume's name. */
    volume: objectName,
    /** The storage driver. */
    driver: arg.name().optional(),
    /** Labels, as an object or as `name=value` strings. */
    labels: pairs,
    /** Whether the volume should exist. Removing it deletes its data. */
    present: arg.boolean().default(true),
  },
  subject: ({ volume }) => volume,
  verify: true,
  touches: ({ volume }) => [dockerArea('volume', volume)],
  async *plan({ volume, driver, labels, present }, { host }) {
    const current = await host.getFact(facts.docker.DockerVolume, { objectId: volume });
    const subject = `volume ${volume}`;
    if (!current) {
      if (!present) return host.noop(`${subject} does not exist`);
      const options = [...flags({ '--driver': driver }), ...repeated('--label', labels)];
      yield sh`docker volume create ${options} -- ${volume}`.with({ label: `create ${subject}` });
    } else if (present) {
      requireSettings(subject, [
        ['driver', ...drivers(current.Driver, driver)],
        ...pairSettings('label', current.Labels, labels),
      ]);
      host.noop(`${subject} exists`);
    } else yield sh`docker volume rm -- ${volume}`.with({ label: `remove ${subject}` });
  },
});
