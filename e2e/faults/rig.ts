import { writeFileSync } from 'node:fs';
import { type LightHost, startLightHost } from '../support/light-host.ts';
import { Link } from '../support/link.ts';
import { inventoryFile, type Project, project } from '../support/project.ts';
import { PROJECT } from './scenario.ts';

/** The victim's small disks, which a fault may fill. */
export const DISKS = ['/srv', '/tmp', '/root', '/home'];

const ROUND_TRIP_MS = 4;

/** What one trial at a time runs on: a host that meets the fault, and one that must not notice. */
export interface Rig {
  victim: LightHost;
  bystander: LightHost;
  /** Leads to the victim. */
  link: Link;
  project: Project;
  /** Whether the controller gives up on a silent host after seconds, rather than after its default of half a minute. */
  setImpatient(impatient: boolean): void;
  stop(): void;
}

export async function startRig(): Promise<Rig> {
  const [victim, bystander] = await Promise.all([startLightHost('victim'), startLightHost('bystander')]);
  await victim.sh(DISKS.map((disk) => `mount -o remount,size=3m ${disk}`).join('\n'));
  const link = await Link.open(victim.port, ROUND_TRIP_MS);
  const hosts = { victim: victim.ssh(link.port), bystander: bystander.ssh(bystander.port) };
  return {
    victim,
    bystander,
    link,
    project: project({ ...PROJECT, 'inventory.ts': inventoryFile({ hosts }) }),
    setImpatient(impatient) {
      const config = 'ServerAliveInterval 1\nServerAliveCountMax 2\nConnectTimeout 3\n';
      writeFileSync(hosts.victim.ssh_config_file, impatient ? config : '');
    },
    stop() {
      link.close();
      victim.stop();
      bystander.stop();
    },
  };
}
