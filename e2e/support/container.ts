import { randomUUID } from 'node:crypto';
import { GenericContainer, Wait } from 'testcontainers';
import { afterExit } from './cleanup.ts';

// testcontainers' own reaper is an image from a registry, which the private engine cannot pull.
process.env.TESTCONTAINERS_RYUK_DISABLED = 'true';

const OWNER_LABEL = 'fig-deploy-test.owner';
let owner: string | undefined;

const SSH_IS_UP = "grep -q ':0016 00000000:0000 0A' /proc/net/tcp";
// Logins are refused until the boot has finished.
const BOOTED = 'systemctl is-system-running --wait | grep -qE "running|degraded"';

/** A container of a test image that runs an SSH server on loopback, and is removed when this process ends. */
export class HostContainer extends GenericContainer {
  constructor(tag: string, systemd: boolean) {
    super(tag);
    if (!owner) {
      owner = randomUUID();
      afterExit('docker ps -aq -f "label=$1" | xargs docker rm -fv', `${OWNER_LABEL}=${owner}`);
    }
    this.withLabels({ [OWNER_LABEL]: owner })
      .withCommand(['/boot.sh', systemd ? 'systemd' : 'sshd'])
      .withWaitStrategy(Wait.forSuccessfulCommand(systemd ? `${BOOTED} && ${SSH_IS_UP}` : SSH_IS_UP))
      .withStartupTimeout(120_000);
    if (systemd) {
      Object.assign(this.hostConfig, { CgroupnsMode: 'private' });
      this.withAddedCapabilities('SYS_ADMIN')
        .withSecurityOpt('apparmor=unconfined')
        .withTmpFs({ '/run': 'exec', '/run/lock': '' })
        .withEnvironment({ container: 'docker' });
    } else {
      this.hostConfig.Init = true;
    }
  }

  protected override async beforeContainerCreated(): Promise<void> {
    for (const bindings of Object.values<{ HostIp?: string }[]>(this.hostConfig.PortBindings)) {
      for (const binding of bindings) binding.HostIp = '127.0.0.1';
    }
  }
}
