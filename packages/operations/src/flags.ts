/** Command-line words: an option alone for `true`, with its value for a string or a number, and nothing otherwise. */
export function flags(options: Record<string, string | number | boolean | undefined>): string[] {
  return Object.entries(options).flatMap(([option, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? [option] : [option, String(value)];
  });
}
