import { type ShellCommand, sh } from '@fig-deploy/core';

/** `pip install --user pipx` puts it where only a login shell looks. */
export function pipx(words: readonly string[]): ShellCommand {
  return sh`PATH=$PATH:$HOME/.local/bin pipx ${words}`;
}
