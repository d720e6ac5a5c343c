import { type Host, OperationError } from '@fig-deploy/core';
import {
  Creator,
  type EntryType,
  Inspect,
  type InspectArgs,
  type Inspection,
  type Surroundings,
} from '@fig-deploy/facts';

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
export function inspectTarget(host: Host, args: Omit<InspectArgs, 'follow'>): Promise<Inspection> {
  return inspectPath(host, { ...args, follow: true });
}

/** Looks at what is at a path, which may be a link, in order to change it. */
export async function inspectPath(host: Host, args: InspectArgs): Promise<Inspection> {
  const found = await host.getFact(Inspect, args);
  const link = found.foreignLink;
  // Otherwise a user could plant a link, and have root overwrite or remove any file, or hand it over to them.
  if (link && (await host.getFact(Creator)).uid === 0) {
    throw new OperationError(
      `${link.path} is a link that belongs to ${link.entry.user}, and what it leads to does not. Root does not follow ` +
        `such a link. If ${found.path} is really meant, name that path, or give the link to root.`,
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
