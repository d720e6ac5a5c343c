import { setTimeout as sleep } from 'node:timers/promises';
import type { Progress } from '../apply/progress.ts';
import { toError } from '../errors.ts';
import { type Machine, machineOf, settingsOf } from '../machines/machine.ts';
import { runOnNewConnection } from '../machines/new-connection.ts';
import type { Run } from '../machines/run.ts';
import { identityOf, LOGIN } from '../model/arguments/identity.ts';
import { subjectsOf } from '../model/commands/command.ts';
import type { Identity } from '../model/connection/connection.ts';
import { type Call, operationName } from '../model/operations/call.ts';
import type { Outcome } from '../model/operations/result.ts';
import { within } from './within.ts';

// Looked for in an operation's name, its commands and the paths that it changed. A false hit costs one login.
const GUARDS_ACCESS = new RegExp(
  [
    /\/etc\/(ssh\b|sudoers|doas\.conf|pam\.d\/(sshd|sudo|common-)|hosts\.(allow|deny)|default\/ssh\b)/,
    /\b(sshd(_config)?|dropbear|authorized_keys|userAuthorizedKeys|visudo)\b/,
    /\b(systemctl|service|rc-service|systemd\.service|init\.d)\b[^\n;]{0,80}\bssh\b/,
    /\b(nft|nftables|ip6?tables|netfilter-persistent|ufw|firewalld|firewall-cmd|pfctl)\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

// sshd does not listen for a moment while it reloads. A refused login is not tried again: that could get us banned.
const TRIES_WHILE_REFUSED = 3;
const MOST_PORTS = 3;

// The port of this session, then those that sshd is set to.
const PORTS = {
  session: 'echo "${SSH_CONNECTION##* }"',
  configured: `PATH=$PATH:/usr/sbin:/sbin; sshd -T 2>/dev/null | sed -n 's/^listenaddress .*://p'`,
};

/**
 * Tries a new connection to each host whose SSH server, sudo rules or firewall the run has changed. It comes last,
 * since a change may take effect only with a handler, and a host may be shut between two steps on purpose.
 */
export async function warnOfLockouts(run: Run, progress: Progress): Promise<void> {
  const suspects = new Map<Machine, Call[]>();
  for (const [call, outcome] of progress.outcomes) {
    if (!mayLockOut(call, outcome)) continue;
    const machine = machineOf(call.target);
    suspects.set(machine, [...(suspects.get(machine) ?? []), call]);
  }
  await run.limit.map([...suspects], async ([machine, calls]) => {
    const warning = await lockoutOf(machine, calls);
    if (warning) run.warnOnce(warning, machine.host);
  });
}

function mayLockOut(call: Call, { status, commands = [], changes = [] }: Outcome): boolean {
  if ((status !== 'changed' && status !== 'failed') || commands.length === 0) return false;
  // It has made its own new connection, or has been put back.
  if (call.scope.transaction?.revertAfter !== undefined) return false;
  return [operationName(call), ...commands, ...subjectsOf(changes)].some((text) => GUARDS_ACCESS.test(text));
}

async function lockoutOf(machine: Machine, calls: readonly Call[]): Promise<string | undefined> {
  const identity = calls.map((call) => identityOf(settingsOf(call))).findLast((each) => each !== LOGIN) ?? LOGIN;
  const port = machine.connection?.port;
  if (port === undefined && identity === LOGIN) return undefined;
  const failure = await tryToLogIn(machine, identity);
  if (failure === undefined) return undefined;

  const { session, others } = port === undefined ? { others: [] } : await portsOf(machine, identity);
  // Behind a forwarded port, the server's own numbers would lead to some other machine.
  for (const other of session === port ? others : []) {
    if ((await tryToLogIn(machine, identity, other)) === undefined)
      return `SSH has moved from port ${port} to ${other}, where a new connection works. Set ssh_port to ${other} for the next run.`;
  }
  const names = calls.slice(-3).map(({ name }) => `"${name}"`);
  return [
    `YOU MAY BE LOCKED OUT. A new connection fails after ${names.join(', ')}${calls.length > 3 ? ' and others' : ''}.`,
    failure,
    ...(others.length > 0 ? [`sshd is set to port ${others.join(' and ')}. If that is meant, check ssh_port.`] : []),
    'Keep any session that you have open on the host, and mend it from there or from its console.',
    "Inside transaction('Access', { revertAfter: 60 }, () => { ... }), such a change takes itself back.",
  ].join('\n');
}

/** Gives what went wrong. */
async function tryToLogIn(machine: Machine, identity: Identity, port?: number): Promise<string | undefined> {
  // Twice, since the limit also covers PAM, login scripts and sudo.
  const seconds = 2 * machine.run.state.config.CONNECT_TIMEOUT;
  for (let tries = 1; ; tries++) {
    try {
      await runOnNewConnection(machine, [{ script: ':', identity, maxOutput: 0 }], { seconds, port });
      return undefined;
    } catch (error) {
      const { message } = toError(error);
      if (tries === TRIES_WHILE_REFUSED || !/connection refused/i.test(message)) return message;
      await sleep(1000);
    }
  }
}

async function portsOf(machine: Machine, identity: Identity): Promise<{ session?: number; others: number[] }> {
  const asking = machine.connection?.run([
    { script: PORTS.configured, identity, maxOutput: 4096 },
    { script: PORTS.session, identity: LOGIN, maxOutput: 4096 },
  ]);
  const results = (asking && (await within(machine.run.state.config.CONNECT_TIMEOUT, asking))) ?? [];
  const [configured = [], [session] = []] = results.map((result) =>
    ('stdout' in result ? (result.stdout.toString().match(/^\d+$/gm) ?? []) : []).map(Number),
  );
  const current = session ?? machine.connection?.port;
  return { session, others: [...new Set(configured)].filter((port) => port !== current).slice(0, MOST_PORTS) };
}
