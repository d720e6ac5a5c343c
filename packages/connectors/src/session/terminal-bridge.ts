import { ConnectionError, quote } from '@fig-deploy/core';
import { awaitSignal, signalCommand } from '../run-program.ts';
import type { Pipe, Transport } from '../transport.ts';
import { randomToken } from './frames.ts';

export interface Bridge {
  readonly pipe: Pipe;
  readonly terminal: Pipe;
}

/**
 * Runs a script that has a controlling terminal, as `requiretty` and doas demand, yet plain pipes as its streams.
 * A terminal alone would merge stdout with stderr and could not signal end-of-file. So a second process relays the
 * streams through named pipes, which are unlinked as soon as both ends are open.
 */
export async function openBridge(transport: Transport, script: string): Promise<Bridge> {
  const name = `fig-deploy.${randomToken()}`;
  const nonce = randomToken();
  const places = ['"${TMPDIR:-/tmp}"', '/tmp', '/dev/shm', '"$HOME"'].join(' ');
  const relayScript = [
    `for d in ${places}; do d=$d/${name}; mkdir -m 700 "$d" 2>/dev/null && break; done`,
    'mkfifo "$d/in" "$d/out" "$d/err" || exit',
    signalCommand(nonce),
    'exec 3<&0',
    // Not cat: BusyBox's uses sendfile, which locks the pipe against its reader while it waits for input.
    '{ dd bs=65536 <&3 >"$d/in" 2>/dev/null & }',
    '{ dd bs=65536 <"$d/err" >&2 2>/dev/null & }',
    'exec dd bs=65536 <"$d/out" 2>/dev/null',
  ].join('; ');
  const attach = [
    `for d in ${places}; do d=$d/${name}; [ -O "$d" ] && break; done`,
    // Descriptor 7 keeps the terminal open, or its other end would take it for closed.
    'exec 7<&0 <"$d/in" >"$d/out" 2>"$d/err"',
    'rm -r "$d"',
    `sh -c ${quote(script)} 7<&-`,
  ].join('; ');

  const relay = await transport.open(['sh', '-c', relayScript], { terminal: false });
  await awaitSignal(relay, nonce, (said) => new ConnectionError(`Could not make named pipes for a terminal: ${said}`));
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
