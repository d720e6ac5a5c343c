import { fact } from '@fig-deploy/core';
import { Link } from '../files/index.ts';

/** The host's time zone, such as `Europe/Berlin`, or `null` where /etc/localtime is not a link into the zone database. */
export const Timezone = fact({
  name: 'server.Timezone',
  async derive(_, { host }): Promise<string | null> {
    const link = await host.getFact(Link, { path: '/etc/localtime' });
    return /\/zoneinfo\/(.+)/.exec(link?.target ?? '')?.[1] ?? null;
  },
});
