const UNITS = 'KMGTPEZ';

// Values that ZFS takes under one name and reports under another.
const REPORTED = new Map([
  ['acltype=posixacl', /^posix$/],
  ['acltype=noacl', /^off$/],
  ['acltype=disabled', /^off$/],
  ['encryption=on', /^aes-/],
  ['aclinherit=secure', /^restricted$/],
  ['compression=gzip-6', /^gzip$/],
  ['refreservation=auto', /^[1-9]/],
]);

/** The bytes in a size such as `1.5G`, or NaN. */
export function toBytes(size: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)(?:([KMGTPEZ])(?:i?B)?|B)?$/i.exec(size) ?? [];
  return Math.floor(Number(amount) * 1024 ** (unit ? UNITS.indexOf(unit.toUpperCase()) + 1 : 0));
}

/** Whether a property that `zfs get -p` reports as `actual` has the wanted value. */
export function holds(property: string, actual: string | undefined, wanted: string): boolean {
  if (actual === wanted) return true;
  // A user's own property is only text.
  if (actual === undefined || property.includes(':')) return false;
  if (REPORTED.get(`${property}=${wanted}`)?.test(actual)) return true;
  if (actual === 'none' || actual === '-') return wanted === '0' || wanted === 'none';
  if (wanted === 'none') return actual === (property.endsWith('_limit') ? '18446744073709551615' : '0');
  return toBytes(wanted) === Number(actual);
}
