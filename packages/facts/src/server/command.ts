import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';

/**
 * What a command prints, less its last line break. It is an error if the command fails.
 * The command also runs under `--dry`, perhaps more than once, so it must change nothing.
 */
export const Command = fact({
  name: 'server.Command',
  args: {
    /** The shell command to run. */
    command: arg.command(),
  },
  command: ({ command }) => command,
  process: (lines): string => lines.join('\n'),
});

/** Whether a command exits with 0. */
export const Succeeds = fact({
  name: 'server.Succeeds',
  args: { command: arg.command() },
  keepLocale: true,
  command: ({ command }) => sh`if (eval ${command.script}) >/dev/null 2>&1; then echo yes; fi`,
  process: (lines): boolean => lines.length > 0,
});

/** The path of a program, or `null` if it is not installed. The `sbin` directories are searched after `PATH`. */
export const Which = fact({
  name: 'server.Which',
  args: {
    /** The program's name. */
    command: arg.name(),
  },
  dependsOn: ['packages', '/'],
  // `command -v` would answer with a bare name for the shell's builtins.
  command: ({ command }) => sh`${ADMIN_PATH} name=${command}
found() { [ -f "$1" ] && [ -x "$1" ] && printf '%s\n' "$1"; }
case $name in */*) found "$name"; exit 0 ;; esac
set -f; IFS=:
for d in $PATH; do found "\${d:-.}/$name" && break; done; :`,
  process: ([path]): string | null => path ?? null,
});
