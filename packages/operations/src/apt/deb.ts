import { operation } from '@fig-deploy/core';
import { DebDatabase, debName, facts } from '@fig-deploy/facts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { sourceSubject } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { splitAt } from '../packaging/manager.ts';
import { fetchPackage, PACKAGE_FILE } from '../packaging/package-file.ts';
import { FORCE, FORCE_FLAGS, LOCK_TIMEOUT } from './apt-get.ts';
import { aptManager } from './manager.ts';

/**
 * Installs the package in a `.deb` file, at exactly its version and with its dependencies, or removes it.
 *
 * @example
 * apt.deb({ src: 'https://example.com/agent_1.4.0_amd64.deb' });
 */
export const deb = operation({
  name: 'apt.deb',
  args: { ...PACKAGE_FILE, ...FORCE, ...LOCK_TIMEOUT },
  touches: SYSTEM_WIDE,
  verify: true,
  subject: (args) => sourceSubject(args),
  async *plan({ present, force, lockTimeout, ...file }, context) {
    const { host } = context;
    const { path, info } = yield* fetchPackage(context, file, '.deb', facts.deb.DebPackage);
    const flags = force ? FORCE_FLAGS : ['--allow-downgrades'];
    const manager = await aptManager(context, { present, lockTimeout, install: flags, remove: flags, file: path });
    const name = debName(`${info.name}:${info.architecture}`, (await host.getFact(DebDatabase)).architecture);
    // dpkg takes names that apt's own syntax does not, and lists them in lower case.
    const parse = splitAt('=');
    const spec = present ? `${name.toLowerCase()}=${info.version.replace(/^0:/, '')}` : name.toLowerCase();
    yield* ensurePackages(context, { ...manager, parse }, { packages: [spec], present });
  },
});
