import { CHOOSE_RELAY, RELAY } from '../relay.ts';
import { hangUpOn, spawnPipe, spawnProcess } from '../spawn-pipe.ts';
import type { Pipe, PipeOptions } from '../transport.ts';

const THROUGH_PIPES = `${CHOOSE_RELAY}
exec 3<&0 4>&2
{ ${RELAY} <&3 4>&- & } | { "$@" 2>&1 >&5 3<&- 4>&- 5>&- | ${RELAY} >&4; } 5>&1 | ${RELAY}`;

/** Node gives a child sockets as its streams, and on a socket `>/dev/stderr` and its like fail. */
export async function spawnWithRealPipes(command: readonly string[], options: PipeOptions): Promise<Pipe> {
  if (options.terminal) return spawnPipe(command, options);
  const { pipe, child } = await spawnProcess(['sh', '-c', THROUGH_PIPES, 'sh', ...command], options);
  const close = (): void => {
    // A shell that was never heard from has run no command, so its group holds no daemon that should stay.
    if (!pipe.stdout.readableDidRead) hangUpOn(child);
    pipe.close();
  };
  return { ...pipe, close };
}
