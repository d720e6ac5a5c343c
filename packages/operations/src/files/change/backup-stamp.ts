const STAMP = /\d{8}T\d{6}\.\d{3}Z/g;

const given = new Set<string>();
let last = 0;

/** The time, for a backup's name: `20261220T070114.123Z`. No two are alike. */
export function backupStamp(): string {
  last = Math.max(Date.now(), last + 1);
  const stamp = new Date(last).toISOString().replace(/[-:]/g, '');
  given.add(stamp);
  return stamp;
}

/** A text as it reads in every plan, without the stamps that this process has given out. */
export function withoutStamps(text: string): string {
  return given.size === 0 ? text : text.replace(STAMP, (stamp) => (given.has(stamp) ? '<time>' : stamp));
}
