import { type ShellCommand, sh } from '@fig-deploy/core';
import type { Attributes, FileEntry, Inspection, TreeItems } from '@fig-deploy/facts';
import { childPath } from '@fig-deploy/facts';
import { afterChown, attributeChanges, chmod, chown, enter, type Mending, mend } from './attributes.ts';
import { step } from './command.ts';
import { attributeTerms } from './terms.ts';

const FIND_TYPES = { file: 'f', directory: 'd', link: 'l', socket: 's', fifo: 'p', block: 'b', character: 'c' };

/** Sets attributes on a directory and on everything under it. `find` walks the tree, so no link is ever followed. */
export function* setTreeAttributes(
  { path, entry, umask }: Inspection,
  items: TreeItems,
  wanted: Attributes,
): Generator<ShellCommand, boolean> {
  const all: [string, FileEntry][] = [[path, entry as FileEntry]];
  for (const [name, item] of items) all.push([childPath(path, name), item.entry]);
  const mendings = all.flatMap(([subject, before]) => {
    const mending = mend(before, wanted, umask);
    return mending ? [{ subject, ...mending }] : [];
  });
  if (mendings.length === 0) return false;
  yield step(sh.join([enter(path), ...changeOwners(mendings, wanted), ...changeModes(mendings)]), {
    label: `set the owner or mode of ${mendings.length} of ${all.length} paths under ${path}`,
    effects: mendings.map(({ subject, after }) => ({ kind: 'files.update', path: subject, entry: after })),
    terms: () => mendings.flatMap((mending) => attributeTerms(mending.subject, mending)),
    bestEffort: true,
    changes: mendings.flatMap(({ subject, before, after }) => attributeChanges(subject, before, after)),
  });
  return true;
}

function changeOwners(mendings: readonly Mending[], { user, group }: Attributes): ShellCommand[] {
  if (!mendings.some((mending) => mending.user || mending.group)) return [];
  const wrong = [...(user ? [sh`! -user ${user}`] : []), ...(group ? [sh`! -group ${group}`] : [])];
  return [sh`find . \( ${sh.join(wrong, ' -o ')} \) -exec ${chown({ user, group })} {} + || exit`];
}

// Each type and old mode gets the octal mode worked out here, so that every chmod reads symbols alike.
function changeModes(mendings: readonly Mending[]): ShellCommand[] {
  const clauses = new Map<string, ShellCommand>();
  for (const { before, user, group, mode } of mendings) {
    if (!mode) continue;
    const old = (user || group ? afterChown(before) : before).mode;
    const type = FIND_TYPES[before.type];
    clauses.set(type + old, sh`-type ${type} -perm ${old} -exec ${chmod(mode)} {} +`);
  }
  // No parentheses: BusyBox never runs an `-exec ... +` that stands inside them.
  return clauses.size > 0 ? [sh`find . -depth ${sh.join([...clauses.values()], ' -o ')}`] : [];
}
