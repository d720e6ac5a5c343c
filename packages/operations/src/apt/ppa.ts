import { arg, operation, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';

const PPA = /^(?:ppa:)?~?([a-z0-9][a-z0-9+.-]*)(?:\/(?:ubuntu\/)?([a-z0-9][a-z0-9+.-]*))?$/;

/**
 * Adds or removes an Ubuntu PPA with `add-apt-repository`, which is in the package software-properties-common.
 *
 * @sampleOnly Adding a PPA needs Launchpad, so a stand-in takes the place of `add-apt-repository`.
 * @example
 * apt.ppa({ src: 'ppa:example/stable' });
 */
export const ppa = operation({
  name: 'apt.ppa',
  args: {
    /** The PPA, as `ppa:user/name`. */
    src: arg.string().check((src) => PPA.test(src), "must be a PPA such as 'ppa:user/name'"),
    /** Whether apt should have it. */
    present: arg.boolean().default(true),
  },
  touches: ['/etc/apt', '/var/lib/apt', '/var/cache/apt'],
  verify: true,
  async *plan({ src, present }, { host }) {
    const [, user, archive = 'ppa'] = PPA.exec(src) ?? [];
    const name = `${user}/${archive}`;
    const found = (await host.getFact(facts.apt.AptSources)).some(
      ({ type, url }) =>
        type === 'deb' && /^https?:\/\/ppa\.launchpad(?:content)?\.net\/(.+)\/ubuntu\/?$/.exec(url)?.[1] === name,
    );
    if (found === present) return host.noop(`apt ${present ? 'has' : 'does not have'} ppa:${name}`);
    yield sh`add-apt-repository --yes ${present ? [] : ['--remove']} ${`ppa:${name}`}`.with({
      label: `${present ? 'add' : 'remove'} ppa:${name}`,
      explain: ({ exitCode }) =>
        exitCode === 127 ? 'The host has no add-apt-repository. Install software-properties-common first.' : undefined,
    });
  },
});
