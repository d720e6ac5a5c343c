import { nameMatcher } from '../../text/glob.ts';
import { fact } from '../facts/fact.ts';
import type { Host } from './host.ts';
import { groupMatches, type Inventory } from './inventory.ts';

const Uname = fact({
  name: 'inventory.Machine',
  command: () => 'uname -s && uname -n',
  process: ([platform = '', hostname = '']) => ({ platform: platform.toLowerCase(), hostname }),
});

/** Adds a connected host to the groups whose `match` it meets. */
export async function joinMatchingGroups(inventory: Inventory, host: Host): Promise<void> {
  const matches = groupMatches(inventory);
  if (matches.size === 0) return;
  const { platform, hostname } = await host.getFact(Uname);
  const names = [hostname, hostname.replace(/\..*/, '')];
  const isHostname = (pattern: string | RegExp): boolean =>
    names.some((name) =>
      typeof pattern === 'string' ? nameMatcher(pattern.toLowerCase())(name.toLowerCase()) : name.search(pattern) >= 0,
    );
  for (const [group, match] of matches) {
    const platformFits = match.platform?.some((wanted) => wanted.toLowerCase() === platform) ?? true;
    if (platformFits && (match.hostname?.some(isHostname) ?? true)) inventory.addGroup(group, [host.name]);
  }
}
