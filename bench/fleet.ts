import { type LightHost, startLightHost } from '../e2e/support/light-host.ts';
import { Link } from '../e2e/support/link.ts';
import type { SshData } from '../e2e/support/ssh-access.ts';

export interface Member {
  host: LightHost;
  link: Link;
  /** Reaches the host through its link. */
  ssh: SshData;
}

/** Starts hosts behind delaying links, and stops them when `use` ends. */
export async function withFleet<T>(size: number, rtt: number, use: (fleet: Member[]) => Promise<T>): Promise<T> {
  const fleet = await Promise.all(
    Array.from({ length: size }, async (_, index) => {
      const host = await startLightHost(`host${index + 1}`);
      const link = await Link.open(host.port, rtt);
      return { host, link, ssh: host.ssh(link.port) };
    }),
  );
  try {
    return await use(fleet);
  } finally {
    for (const { host, link } of fleet) {
      link.close();
      host.stop();
    }
  }
}

export function inventoryOf(fleet: Member[]): Record<string, SshData> {
  return Object.fromEntries(fleet.map(({ host, ssh }) => [host.name, ssh]));
}
