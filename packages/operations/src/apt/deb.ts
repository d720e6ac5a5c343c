import { operation } from '@fig-deploy/core';
import { DebDatabase, debName, facts } from '@fig-deploy/facts';
import { sourceSubject } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { names, type PackageManager, splitAt } from '../packaging/manager.ts';
import { fetchPackage, PACKAGE_FILE } from '../packaging/package-file.ts';
import { aptGet, FORCE, FORCE_FLAGS, LOCK_TIMEOUT } from './apt-get.ts';
import { inPlace, removable } from './installed.ts';
import { withLists } from './update.ts';

/**
 * Installs the package in a `.deb` file, at exactly its version and with its dependencies, or removes it.
 *
 * @example
 * apt.deb({ src: 'https://example.com/agent_1.4.0_amd64.deb' });
 */
export const deb = operation({
  name: 'apt.deb',
  args: { ...PACKAGE_FILE, ...FORCE, ...LOCK_TIMEOUT },
  subject: (args) => sourceSubject(args),
  async *plan({ present, force, lockTimeout, ...file }, context) {
    const { host } = context;
    const { path, info } = yield* fetchPackage(context, file, '.deb', facts.deb.DebPackage);
    const database = await host.getFact(DebDatabase);
    const name = debName(`${info.name}:${info.architecture}`, database.architecture);
    const flags = force ? FORCE_FLAGS : ['--allow-downgrades'];
    const manager: PackageManager = {
      scope: 'apt',
      parse: splitAt('='),
      installed: async (wanted) => (present ? inPlace(host, database, wanted) : removable(database, false)),
      install: () => withLists(aptGet(['install', ...flags, '--', path], lockTimeout), lockTimeout),
      remove: (wanted) => aptGet(['remove', ...flags, '--', ...names(wanted)], lockTimeout),
    };
    yield* ensurePackages(host, manager, { packages: [present ? `${name}=${info.version}` : name], present });
  },
});
