import { arg, fact, type ShellCommand, sh } from '@fig-deploy/core';
import { pathWord } from '../files/path.ts';
import { rowsOf } from '../packaging/listing.ts';
import { type PackageVersions, versionsByName } from '../packaging/versions.ts';

/** The version of each installed Python package, by its normalised name: lower case, with `-` for `_` and `.`. */
export const PipPackages = fact({
  name: 'pip.PipPackages',
  dependsOn: ({ pip }) => ['packages/pip', ...(pip.includes('/') ? [pip.replace(/\/bin\/[^/]*$/, '')] : [])],
  args: {
    /** The pip program, such as `pip3` or `/srv/venv/bin/pip`. */
    pip: arg.name().default('pip'),
  },
  command: ({ pip }) => pipList(pip),
  process: (lines): PackageVersions =>
    versionsByName(
      rowsOf<{ name: string; version: string }>(lines, /^(?<name>[^=]+)===?(?<version>\S+)/).map(
        ({ name, version }) => [pythonName(name), version],
      ),
    ),
});

/** A project's name in the form in which Python's tools compare it. */
export function pythonName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/**
 * Prints `name==version` lines, or nothing where there is no such pip. pip takes half a second to start, so for an
 * isolated environment without legacy eggs, the names of its `.dist-info` folders are read instead.
 */
export function pipList(pip: string): ShellCommand {
  return sh`pip=$(command -v ${pip.includes('/') ? pathWord(pip) : pip}) || exit 0
    root=\${pip%/bin/*}
    set -- "$root"/lib/python*/site-packages/*.egg*
    if [ ! -e "$1" ] && grep -qsx 'include-system-site-packages = false' "$root/pyvenv.cfg"; then
      set -- "$root"/lib/python*/site-packages/*.dist-info
      if [ -e "$1" ]; then
        for info; do info=\${info##*/}; info=\${info%.dist-info}; printf '%s\n' "\${info%-*}==\${info##*-}"; done
        exit
      fi
    fi
    "$pip" list --format=freeze --disable-pip-version-check --no-cache-dir`;
}
