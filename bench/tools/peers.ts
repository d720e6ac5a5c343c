import { available, hasTool } from '../../e2e/support/available.ts';
import type { Member } from '../fleet.ts';
import type { Options } from '../options.ts';
import { ansible } from './ansible.ts';
import { pyinfra } from './pyinfra.ts';
import type { Tool, Workload } from './tool.ts';

type Peer = Options['peers'][number];

const hasMitogen = (): boolean =>
  available(
    ['sh', '-c', 'LC_ALL=C.UTF-8 ANSIBLE_STRATEGY=mitogen_linear ansible localhost -m debug'],
    'Mitogen',
    'Install ansible-mitogen.',
  );

const PEERS: Record<Peer, { installed(): boolean; setUp(dir: string, fleet: Member[], workload: Workload): Tool }> = {
  ansible: { installed: () => hasTool('ansible-playbook'), setUp: (...where) => ansible(...where, 'linear') },
  mitogen: { installed: hasMitogen, setUp: (...where) => ansible(...where, 'mitogen_linear') },
  pyinfra: { installed: () => hasTool('pyinfra'), setUp: pyinfra },
};

export function installedPeers(wanted: Peer[]): Peer[] {
  return wanted.filter((peer) => PEERS[peer].installed());
}

export function setUpPeers(wanted: Peer[], dir: string, fleet: Member[], workload: Workload): Tool[] {
  return installedPeers(wanted).map((peer) => PEERS[peer].setUp(dir, fleet, workload));
}
