import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { DEFAULT_IMAGE, scratch } from '../support/index.ts';
import { Link } from '../support/link.ts';

/** Since 9.8, sshd turns away an address whose logins have failed, as the tests' do on purpose. */
export const HAS_PENALTIES = DEFAULT_IMAGE !== 'debian';
const DEFAULTS = ['UsePAM yes', ...(HAS_PENALTIES ? ['PerSourcePenalties no'] : [])];

/** Starts one more sshd on a test host for each port, with those lines of sshd_config. It logs to /var/log/<port>. */
export async function startServers(host, configs) {
  const start = ([
    port,
    lines,
  ]) => `printf '%s\\n' ${[...lines, ...DEFAULTS].map((line) => `'${line}'`).join(' ')} >/etc/ssh/${port}
    /usr/sbin/sshd -f /etc/ssh/${port} -p ${port} -o PidFile=/run/${port}.pid -o LogLevel=DEBUG1 -E /var/log/${port}`;
  await host.sh(`set -e\n${Object.entries(configs).map(start).join('\n')}`);
}

/** Failed logins are answered at once, rather than after two seconds. */
export const NO_FAILURE_DELAY = "sed -i 's/pam_unix.so/& nodelay/' /etc/pam.d/common-auth";

export function tempFile(content = '') {
  return join(scratch({ file: content }), 'file');
}

export async function startRelay(port) {
  const relay = await Link.open(port, 0);
  onTestFinished(() => relay.close());
  return relay;
}
