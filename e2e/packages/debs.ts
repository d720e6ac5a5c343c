import type { TestHost } from '../support/index.ts';

/**
 * Defines two shell functions on top of a script. `deb DIR NAME VERSION [CONTROL LINE...]` builds a package with one
 * config file, taking its postinst from $POSTINST and its architecture from $ARCH. `index DIR` makes a repository.
 */
const TOOLS = String.raw`set -e
deb() {
  out=$1 name=$2 version=$3 tree=$(mktemp -d); shift 3
  mkdir -p "$out" "$tree/DEBIAN" "$tree/etc"; chmod 755 "$tree"
  printf '%s\n' "Package: $name" "Version: $version" "Architecture: ${'$'}{ARCH:-all}" \
    'Maintainer: Tests <tests@example.com>' 'Description: A test package' "$@" >"$tree/DEBIAN/control"
  echo "$version" >"$tree/etc/$name.conf"
  echo "/etc/$name.conf" >"$tree/DEBIAN/conffiles"
  [ -z "$POSTINST" ] || { printf '#!/bin/sh\n%s\n' "$POSTINST" >"$tree/DEBIAN/postinst"; chmod 755 "$tree/DEBIAN/postinst"; }
  dpkg-deb -Znone --build "$tree" "$out" >/dev/null
}
index() (
  cd "$1"; rm -f Release InRelease
  apt-ftparchive packages . >Packages; apt-ftparchive release . >../Release; mv ../Release .
)
`;

export function buildDebs(host: TestHost, script: string): Promise<string> {
  return host.sh(TOOLS + script);
}

/** Such as `ii 1.0`; empty for a package that dpkg does not know. */
export async function debState(host: TestHost, name: string): Promise<string> {
  const { stdout } = await host.exec(['dpkg-query', '-Wf', '${db:Status-Abbrev}${Version}', name]);
  return stdout.startsWith('un') ? '' : stdout;
}
