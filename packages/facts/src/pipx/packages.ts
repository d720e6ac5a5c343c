import { arg, fact, type ShellCommand, sh } from '@fig-deploy/core';
import { parseJson } from '../packaging/listing.ts';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';
import { pythonName } from '../pip/packages.ts';

interface Metadata {
  main_package: { package: string; package_version: string; suffix?: string };
}

/** The version of each application that pipx has installed, by its normalised name. */
export const PipxPackages = fact({
  name: 'pipx.PipxPackages',
  dependsOn: ['packages/pipx'],
  args: {
    /** Those installed for all users, by `pipx --global`. */
    global: arg.boolean().default(false),
  },
  command: ({ global }) => pipxMetadata(global),
  process: (_, { stdout }): PackageVersions =>
    versionsByName(
      stdout
        .toString()
        .split('\0')
        .slice(0, -1)
        .map((text) => parseJson<Metadata>(text).main_package)
        .map((main) => [pythonName(main.package + (main.suffix ?? '')), main.package_version]),
    ),
});

/** Prints pipx's records. `pipx list` is slow, and creates folders and logs even in a preview. */
export function pipxMetadata(global: boolean): ShellCommand {
  const homes = global
    ? sh`"\${PIPX_GLOBAL_HOME:-/opt/pipx}"`
    : sh`"$PIPX_HOME" ~/.local/pipx "\${XDG_DATA_HOME:-$HOME/.local/share}/pipx" ~/'Library/Application Support/pipx'`;
  return sh`
    for home in ${homes}; do
      [ -d "$home/venvs" ] || [ "$home" = "\${PIPX_HOME:-/}" ] || continue
      for file in "$home"/venvs/*/pipx_metadata.json; do [ ! -e "$file" ] || { cat "$file" && printf '\0'; } || exit; done
      break
    done`;
}
