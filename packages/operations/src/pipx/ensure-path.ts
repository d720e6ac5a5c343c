import { operation, sh } from '@fig-deploy/core';
import { watched } from '../packaging/watched.ts';

/**
 * Has pipx add the folder of its applications to PATH in the user's shell profiles. A preview shows it as unknown; it
 * is a change only if a profile changed.
 *
 * @example
 * pipx.ensurePath({ sudoUser: 'app' });
 */
export const ensurePath = operation({
  name: 'pipx.ensurePath',
  args: {},
  touches: ['/root', '/home', '/Users', '/var/lib'],
  // pipx decides, and the profiles before and after are compared.
  verify: false,
  *plan() {
    const profiles = sh`cd && cat .profile .bash_profile .bashrc .zprofile .zshrc .cshrc .xonshrc .config/fish/config.fish`;
    // pipx does nothing if the folder is on its own PATH.
    const command = sh`"$(command -v pipx || echo ~/.local/bin/pipx)" ensurepath`;
    yield watched(command, profiles).with({ label: 'add pipx applications to PATH if needed' });
  },
});
