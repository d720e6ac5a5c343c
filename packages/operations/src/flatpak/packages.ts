import { operation, sh } from '@fig-deploy/core';
import { FLATPAK_INSTALLATION, FlatpakOrigins, facts } from '@fig-deploy/facts';
import { placesOf } from '../packaging/areas.ts';
import { needsPackages, operand, PRESENT, packageList } from '../packaging/arguments.ts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import { type PackageManager, specs } from '../packaging/manager.ts';
import { entryOf } from '../settings.ts';

const FULL_ID = /^((app|runtime)\/)?[\w-]+(\.[\w-]+){2,}(?<!\.flatpak(ref)?)(\/[\w.-]*){0,2}$/;

/**
 * Installs or removes Flatpak applications and runtimes.
 *
 * @sampleOnly The test hosts have no Flatpak.
 * @example
 * flatpak.packages({ packages: ['org.gnome.Calculator'], remote: 'flathub' });
 */
export const packages = operation({
  name: 'flatpak.packages',
  args: {
    /** Full IDs, each with an optional `//branch`. */
    packages: packageList,
    /** The remote to install from. It is needed where more than one has the package. One that came from another is a warning. */
    remote: operand.optional(),
    ...PRESENT,
    ...FLATPAK_INSTALLATION,
  },
  touches: placesOf('flatpak'),
  verify: true,
  check: needsPackages,
  plan({ remote, userMode, ...goal }, context) {
    const { host } = context;
    const options = [userMode ? '--user' : '--system', '--noninteractive', '--assumeyes'];
    const manager: PackageManager = {
      scope: `flatpak ${options[0]}`,
      listing: sh`flatpak list ${options.slice(0, 1)} --all --columns=ref,active`,
      parse(spec) {
        // A file, a URL, or a part of a name that flatpak searches for.
        if (goal.present && !FULL_ID.test(spec)) return { name: spec, opaque: true };
        const [name = spec, , branch] = spec.replace(/^(app|runtime)\//, '').split('/');
        return { name, version: branch };
      },
      installed: () => host.getFact(facts.flatpak.FlatpakPackages, { userMode }),
      async holds({ name }) {
        const origins = remote ? entryOf(await host.getFact(FlatpakOrigins, { userMode }), name) : undefined;
        if (remote && origins && !origins.includes(remote))
          context.state.warn(
            `${name} came from ${origins.join(', ')}, not from ${remote}. Remove it to change that.`,
            host,
          );
        return true;
      },
      install: (wanted) => sh`flatpak install ${options} ${remote ?? []} ${specs(wanted)}`,
      remove: (wanted) => sh`flatpak uninstall ${options} ${specs(wanted)}`,
    };
    return ensurePackages(context, manager, goal);
  },
});
