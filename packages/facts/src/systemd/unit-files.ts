import { posix } from 'node:path';
import { type ShellCommand, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';
import { type SystemdManager, systemctl } from './systemctl.ts';

// NeedDaemonReload looks only in the folders, and at the dates of the files, that systemd already knows. It misses a
// unit's first drop-in, an override in /etc, and a file that is put back with an older date.

export interface LoadedFiles {
  readonly id: string;
  readonly names: readonly string[];
  readonly fragment: string;
  readonly dropIns: readonly string[];
}

/** What is on disk for the units of one manager, by kind of finding. */
export type DiskReport = (kind: 'folder' | 'drop-in' | 'shadowed' | 'backdated' | 'conditional' | 'now') => string[];

/** Prints a `DiskReport` on the units in `$shown`, which holds the output of `systemctl show`. */
export function reportOnDisk(manager: SystemdManager): ShellCommand {
  const clock = sh`case $shown in *NRestarts=[1-9]*) echo "now $(date +%s)" ;; esac`;
  if (manager.machine) return clock;
  // Each reload makes this folder anew.
  const reloaded = manager.userMode || manager.userName ? '' : '/run/systemd/generator';
  return sh`${clock}
folders=$(${systemctl(manager)} show --property=UnitPath 2>/dev/null); folders=\${folders#UnitPath=}
for folder in $folders; do
  printf 'folder %s\n' "$folder"
  for file in "$folder"/*.d/*.conf; do [ ! -e "$file" ] || printf 'drop-in %s\n' "$file"; done
done
printf '%s\n' "$shown" | {
  set -f --
  while IFS== read -r key value; do case $key in
    Id) id=$value ;;
    DropInPaths) set -- "$@" $value ;;
    FragmentPath)
      set -- "$@" $value
      for name in "$id" "\${id%%@*}@.\${id##*.}"; do for folder in $folders; do
        [ -e "$folder/$name" ] || continue
        [ "$folder/$name" -ef "$value" ] || printf 'shadowed %s\n' "$id"
        break 2
      done; done ;;
  esac; done
  [ $# != 0 ] || exit 0
  [ ! -d ${reloaded} ] || find -L "$@" -maxdepth 0 -type f -cnewer ${reloaded} ! -newer ${reloaded} -printf 'backdated %p\n'
  case $shown in *ActiveState=inactive*)
    for file in $(grep -lE '^[[:space:]]*(Condition[A-Za-z]+|ExecCondition)=' "$@"); do printf 'conditional %s\n' "$file"; done ;;
  esac
} 2>/dev/null`;
}

export function parseDiskReport(lines: readonly string[]): DiskReport {
  const rows = lines.map((line) => partsOf(line, /^([a-z-]+) (.+)$/, "the search for a unit's files"));
  return (kind) => rows.flatMap(([found, value]) => (found === kind && value ? [value] : []));
}

/** Whether a reload would give the unit other files than those that it was loaded from. */
export function differsOnDisk(unit: LoadedFiles, isLoaded: boolean, disk: DiskReport): boolean {
  if (disk('shadowed').includes(unit.id) || hasFileAmong(unit, disk('backdated'))) return true;
  if (!isLoaded) return false;
  const folders = disk('folder').map(merged);
  const rank = (path: string): number => folders.indexOf(merged(posix.dirname(posix.dirname(path))));
  const own = unit.names.flatMap(dropInFolders);
  return disk('drop-in').some((path) => {
    if (!own.includes(folderOf(path))) return false;
    const loaded = unit.dropIns.find((other) => posix.basename(other) === posix.basename(path));
    return !loaded || (folderOf(loaded) === folderOf(path) && rank(path) < rank(loaded));
  });
}

export function hasFileAmong({ fragment, dropIns }: LoadedFiles, paths: readonly string[]): boolean {
  return [fragment, ...dropIns].some((path) => paths.includes(path));
}

// For a-b@c.service: its own, its template's, a-.service.d and service.d.
function dropInFolders(name: string): string[] {
  const type = name.slice(name.lastIndexOf('.') + 1);
  const stem = name.slice(0, -type.length - 1).replace(/@.*/, '');
  const prefixes = [...stem.matchAll(/(?<=.)-/g)].map(({ index }) => stem.slice(0, index + 1));
  const stems = name.includes('@') ? [`${stem}@`, ...prefixes] : prefixes;
  return [name, ...stems.map((other) => `${other}.${type}`), type].map((other) => `${other}.d`);
}

function folderOf(path: string): string {
  return posix.basename(posix.dirname(path));
}

function merged(folder: string): string {
  return folder.replace(/^\/lib\//, '/usr/lib/');
}
