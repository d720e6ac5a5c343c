import { type Host, OperationError } from '@fig-deploy/core';
import { Creator, type EntryType, Inspect, type Inspection, type Surroundings } from '@fig-deploy/facts';

const NOUNS: Readonly<Record<EntryType, string>> = {
  file: 'a file',
  directory: 'a directory',
  link: 'a symbolic link',
  socket: 'a socket',
  fifo: 'a FIFO',
  block: 'a block device',
  character: 'a character device',
};

export function nounFor(type: EntryType): string {
  return NOUNS[type];
}

/** Looks at what a path leads to, in order to change it. */
export async function inspectTarget(
  host: Host,
  args: { readonly path: string; readonly size?: number; readonly content?: boolean },
): Promise<Inspection> {
  const found = await host.getFact(Inspect, { ...args, follow: true });
  // Otherwise a user could plant a link, and have root overwrite any file or hand it over to them.
  const owner = found.entry ?? found.parent;
  const planted = found.links.find(
    ({ entry }) => entry.user !== 'root' && entry.uid !== 0 && entry.user !== owner.user,
  );
  if (planted && (await host.getFact(Creator)).uid === 0) {
    throw new OperationError(
      `${planted.path} is a link that belongs to ${planted.entry.user} and leads to ${found.path}, which does not. ` +
        'Root does not follow such a link. Name the target itself, or remove the link.',
    );
  }
  return found;
}

/** What decides the attributes of something new at the path. Ask before the first yield. */
export async function surroundingsOf(host: Host, { umask, parent, obstacle, path }: Inspection): Promise<Surroundings> {
  if (obstacle) {
    throw new OperationError(
      `${path} cannot be made: ${obstacle.path} is ${nounFor(obstacle.entry.type)}, not a directory.`,
    );
  }
  return { account: await host.getFact(Creator), umask, parent };
}

export function requireType({ path, entry }: Inspection, type: EntryType, advice = 'Remove it first.'): void {
  if (entry && entry.type !== type) {
    throw new OperationError(`${path} is ${nounFor(entry.type)}, not ${nounFor(type)}. ${advice}`);
  }
}
