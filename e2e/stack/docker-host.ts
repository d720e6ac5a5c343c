import type { ImageName, TestHost } from '../support/index.ts';
import { startLinkedHost } from '../support/linked-host.ts';

// The host's system call filter allows neither a new keyring nor pivot_root, so runc has to do without them.
const RUNTIME = `#!/bin/sh
for word; do
  shift
  set -- "$@" "$word"
  [ "$word" != create ] || set -- "$@" --no-new-keyring --no-pivot
done
exec runc "$@"
`;

const ENGINE = { 'default-runtime': 'nested', runtimes: { nested: { path: '/usr/local/bin/runc-nested' } } };

/** Starts an unprivileged host that can run a Docker engine of its own. The engine is not started. */
export async function startDockerHost(ports: number[] = [], image: ImageName = 'tools'): Promise<TestHost> {
  const tmpfs = { '/var/lib/docker': 'exec,dev,suid' };
  const host = await startLinkedHost({ image, systemd: true, capabilities: ['NET_ADMIN'], tmpfs, ports });
  await Promise.all([
    host.write('/usr/local/bin/runc-nested', RUNTIME),
    host.write('/etc/docker/daemon.json', JSON.stringify(ENGINE)),
  ]);
  // The engine sets the sysctls of the host's own network namespace. All others stay read-only.
  await host.sh(`chmod +x /usr/local/bin/runc-nested
mount --bind /proc/sys/net /proc/sys/net && mount -o remount,bind,rw /proc/sys/net`);
  return host;
}

/** Makes the engine keep its images in containerd. */
export async function useContainerdStore(host: TestHost): Promise<TestHost> {
  await host.write(
    '/etc/docker/daemon.json',
    JSON.stringify({ ...ENGINE, features: { 'containerd-snapshotter': true } }),
  );
  await host.sh('mkdir -p /var/lib/containerd && mount -t tmpfs -o exec,dev,suid tmpfs /var/lib/containerd');
  return host;
}

/** Imports an image that holds BusyBox, and whatever `more` puts in the working directory. */
export async function importImage(host: TestHost, tag: string, more = ':'): Promise<void> {
  await host.sh(`set -e; cd "$(mktemp -d)"; chmod 755 .; mkdir bin; cp /bin/busybox bin/
for name in sh sleep cat chmod httpd true; do ln -s busybox bin/$name; done
${more}
tar -c . | docker import --change 'CMD ["sleep", "1000"]' - ${tag}`);
}
