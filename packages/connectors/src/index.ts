import { connector } from './connector.ts';
import { chroot } from './connectors/chroot.ts';
import { docker, podman } from './connectors/container.ts';
import { local } from './connectors/local.ts';
import { dockerssh, ssh } from './connectors/ssh.ts';

export { type Connector, connector } from './connector.ts';
export { type SpawnOptions, spawnPipe } from './spawn-pipe.ts';
export type { Pipe, PipeOptions, Transport } from './transport.ts';

let registered = false;

/** Only the first call does anything, so that a later one cannot displace a user's connector of the same name. */
export function registerBuiltInConnectors(): void {
  if (registered) return;
  registered = true;
  for (const builtIn of [ssh, local, docker, podman, dockerssh, chroot]) connector(builtIn);
}
