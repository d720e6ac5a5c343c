import { fact, sh } from '@fig-deploy/core';
import { matchVersions } from '../packaging/listing.ts';
import type { PackageVersions } from '../packaging/versions.ts';

/** rustup adds its folder to PATH only for login shells. */
export const CARGO_PATH = sh`PATH=$PATH:\${CARGO_HOME:-$HOME/.cargo}/bin;`;

/** The version of each crate that `cargo install` has installed. */
export const CargoPackages = fact({
  name: 'cargo.CargoPackages',
  dependsOn: ['packages/cargo'],
  // Listing would create cargo's folder.
  command: () => sh`${CARGO_PATH}
    command -v cargo >/dev/null && [ -d "\${CARGO_INSTALL_ROOT:-\${CARGO_HOME:-$HOME/.cargo}}" ] || exit 0
    cargo install --list --color never`,
  process: (lines): PackageVersions => matchVersions(lines, /^(?<name>\S+) v(?<version>[^\s:]+)/, /^ /),
});
