import { ConnectionError, quote } from '@fig-deploy/core';
import { CHOOSE_RELAY, RELAY } from '../relay.ts';
import { awaitSignal, signalCommand } from '../run-program.ts';
import type { Pipe, Transport } from '../transport.ts';
import { printFrame, randomToken } from './frames.ts';

export interface Bridge {
  readonly pipe: Pipe;
  readonly terminal: Pipe;
}

export interface BridgeOptions {
  /** Of the `begin` frame that ends the login banner on the terminal. */
  readonly nonce: string;
  readonly timeoutSeconds: number;
}

/**
 * Runs a script that has a controlling terminal, as `requiretty` and doas demand, yet plain pipes as its streams.
 * A terminal alone would merge stdout with stderr and could not signal end-of-file. So a second process relays the
 * streams through named pipes, which are unlinked as soon as both ends are open.
 */
export async function openBridge(transport: Transport, script: string, options: BridgeOptions): Promise<Bridge> {
  const name = `fig-deploy.${randomToken()}`;
  const signal = randomToken();
  const places = ['"${TMPDIR:-/tmp}"', '/tmp', '/dev/shm', '"$HOME"'].join(' ');
  const relayScript = [
    `for d in ${places}; do d=$d/${name}; mkdir -m 700 "$d" 2>/dev/null && break; done`,
    'mkfifo "$d/in" "$d/out" "$d/err" || exit',
    CHOOSE_RELAY,
    signalCommand(signal),
    'exec 3<&0',
    `{ ${RELAY} <&3 >"$d/in" & }`,
    `{ <"$d/err" >&2 ${RELAY} & }`,
    `exec ${RELAY} <"$d/out"`,
  ].join('; ');
  const attach = [
    printFrame(options.nonce, 'begin'),
    `for d in ${places}; do d=$d/${name}; [ -O "$d" ] && break; done`,
    // Descriptor 7 keeps the terminal open, or its other end would take it for closed.
    'exec 7<&0 <"$d/in" >"$d/out" 2>"$d/err"',
    'rm -r "$d"',
    `sh -c ${quote(script)} 7<&-`,
  ].join('; ');

  const relay = await transport.open(['sh', '-c', relayScript], { terminal: false });
  const failure = (said: string): Error => new ConnectionError(`Could not make named pipes for a terminal: ${said}`);
  await awaitSignal(relay, signal, failure, options.timeoutSeconds);
  try {
    const terminal = await transport.open(['sh', '-c', attach], { terminal: true });
    terminal.stdin.on('error', () => {});
    terminal.stderr.resume();
    const close = (): void => {
      relay.close();
      terminal.close();
    };
    return { terminal, pipe: { ...relay, ended: Promise.race([relay.ended, terminal.ended]), close } };
  } catch (error) {
    relay.close();
    throw error;
  }
}
