import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import { facts, fileEffects } from '@fig-deploy/facts';
import { editFile, readAhead } from '../files/write/edit-file.ts';
import { asAdmin } from './admin-command.ts';

const LOCALTIME = '/etc/localtime';
const DEBIAN_FILE = '/etc/timezone';

/**
 * Sets the host's time zone: the link `/etc/localtime`, and `/etc/timezone` where there is one.
 * Running services such as cron keep the old zone until they restart.
 *
 * @example
 * server.timezone({ timezone: 'Europe/Berlin' });
 */
export const timezone = operation({
  name: 'server.timezone',
  args: {
    /** A name from the zone database, such as `Etc/UTC`. */
    timezone: arg.name().check((zone) => /^\w[\w+-]*(\/[\w+-]+)*$/.test(zone), 'must be a zone such as Europe/Berlin'),
  },
  subject: ({ timezone }) => timezone,
  verify: true,
  touches: [LOCALTIME, DEBIAN_FILE],
  async *plan({ timezone: zone }, { host }) {
    const target = `/usr/share/zoneinfo/${zone}`;
    const [before, known] = await Promise.all([
      host.getFact(facts.server.Timezone),
      host.getFact(facts.files.File, { path: target }),
      readAhead(host, DEBIAN_FILE),
    ]);
    if (!known)
      throw new OperationError(`The host has no ${target}. Check the zone's name, and that tzdata is installed.`);
    if (before === zone) host.noop(`the time zone is ${zone}`);
    else {
      // A rename, so that no process starts while there is no zone.
      const fresh = sh`${LOCALTIME}.$$`;
      yield asAdmin(sh`ln -s ${target} ${fresh} && { mv -f ${fresh} ${LOCALTIME} || { rm -f ${fresh}; false; }; }`, {
        label: `set the time zone to ${zone}`,
        changes: [
          { kind: 'attribute', subject: 'host', attribute: 'time zone', before: before ?? undefined, after: zone },
        ],
        effects: [fileEffects.unknown(LOCALTIME, 'the time zone is still to be set')],
      });
    }
    yield* editFile(host, { path: DEBIAN_FILE }, (text) =>
      text === null || text.trim() === zone ? text : `${zone}\n`,
    );
  },
});
