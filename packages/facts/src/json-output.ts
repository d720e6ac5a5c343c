import { unknownLine } from './tool-output.ts';

/** The JSON that a program printed, if it passes the test. */
export function jsonIn<Value>(lines: readonly string[], tool: string, test: (value: unknown) => boolean): Value {
  try {
    const value = JSON.parse(lines.join('\n'));
    if (test(value)) return value;
  } catch {
    // The parser's own message shows only a few characters.
  }
  throw unknownLine(tool, lines.find((line) => line.trim() !== '')?.slice(0, 300));
}
