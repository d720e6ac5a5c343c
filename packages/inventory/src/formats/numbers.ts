/** An integer that a JavaScript number would round, such as a long id, is kept as its digits. */
export function exactInteger(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}
