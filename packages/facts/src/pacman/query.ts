import { type ShellCommand, sh } from '@fig-deploy/core';

/** pacman exits with 1 both when it fails and when it has nothing to list; only a failure prints an error. */
export function pacmanQuery(option: string): ShellCommand {
  return sh`{ said=$(pacman ${option} 2>&1 >&3); } 3>&1; case $said in *error:*) printf '%s\n' "$said" >&2; exit 1 ;; esac`;
}
