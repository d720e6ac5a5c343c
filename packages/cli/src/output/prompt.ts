import { closeSync, openSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ReadStream } from 'node:tty';
import type { Screen } from './screen.ts';
import { bold, dim, linesOf, type Text } from './text.ts';

/** Asks on stdin until the answer is the start of a choice. Gives `undefined` for no answer, or once `signal` aborts. */
export async function choose<T extends string>(
  screen: Screen,
  question: Text,
  choices: readonly T[],
  { hint, fallback, signal }: { hint: string; fallback?: T; signal: AbortSignal },
): Promise<T | undefined> {
  for (;;) {
    const line = await screen.asking([bold(question), ' ', dim(hint), ' '], () =>
      readLine(process.stdin, false, signal),
    );
    if (line === undefined) {
      screen.print('stderr', ['']);
      return undefined;
    }
    const answer = line.trim().toLowerCase();
    const choice = answer === '' ? fallback : choices.find((candidate) => candidate.startsWith(answer));
    if (choice) return choice;
  }
}

/** Asks on the controlling terminal, wherever the standard streams go. Gives `undefined` when there is none. */
export async function askOnTerminal(
  screen: Screen,
  question: string,
  { secret, signal }: { secret: boolean; signal?: AbortSignal },
): Promise<string | undefined> {
  let output: number;
  try {
    output = openSync('/dev/tty', 'w');
  } catch {
    return undefined;
  }
  const input = new ReadStream(openSync('/dev/tty', 'r'));
  const write = (data: string): number => writeSync(output, data);
  const lines = linesOf(question);
  try {
    for (const line of lines.slice(0, -1))
      await screen.asking(
        line,
        async () => {},
        (data) => write(`${data}\n`),
      );
    const read = async (): Promise<string | undefined> => {
      const answer = await readLine(input, secret, signal);
      if (secret || answer === undefined) write('\n');
      return answer;
    };
    return await screen.asking([lines.at(-1)?.trimEnd(), ' '], read, write);
  } finally {
    input.destroy();
    closeSync(output);
  }
}

function readLine(input: ReadStream, hidden: boolean, signal?: AbortSignal): Promise<string | undefined> {
  if (signal?.aborted || input.readableEnded) return Promise.resolve(undefined);
  // As a terminal without an output, readline edits the line in raw mode and echoes nothing.
  const reader = createInterface({ input, terminal: hidden, historySize: 0, signal });
  return new Promise((resolve) => {
    reader.on('line', (line) => {
      resolve(line);
      reader.close();
    });
    reader.on('close', () => resolve(undefined));
    // In raw mode Ctrl-C is only a key.
    reader.on('SIGINT', () => {
      if (!process.emit('SIGINT', 'SIGINT')) process.kill(process.pid, 'SIGINT');
      reader.close();
    });
  });
}
