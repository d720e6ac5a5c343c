// The kernel lists the second of each pair, and shows the first by leaving that out.
const DEFAULTS = new Map([
  ['rw', 'ro'],
  ['exec', 'noexec'],
  ['suid', 'nosuid'],
  ['dev', 'nodev'],
  ['async', 'sync'],
  ['atime', 'noatime'],
  ['diratime', 'nodiratime'],
  ['strictatime', 'relatime'],
]);
// These are for mount itself, or count only at the moment of mounting.
const UNLISTED =
  /^(defaults|(no)?auto|nofail|_netdev|(no)?users?|owner|group|r?bind|loop|bg|fg|r?(private|shared|slave)|(comment|credentials|loop|offset)=.*|[xX]-.*)$/;
const UNITS = 'kmgt';

export interface OptionGaps {
  /** Options that are plainly not in force. */
  readonly unmet: string[];
  /** Options that the kernel does not list, which for some file systems it never does. */
  readonly unlisted: string[];
}

/** Compares wanted mount options with those that the kernel lists, which it spells in its own way. Of two opposites, the later counts. */
export function compareOptions(wanted: readonly string[], listed: readonly string[]): OptionGaps {
  const actual = listed.map(canonical);
  const gaps: OptionGaps = { unmet: [], unlisted: [] };
  for (const [at, option] of wanted.entries()) {
    if (wanted.slice(at + 1).some((later) => DEFAULTS.get(later) === option || DEFAULTS.get(option) === later))
      continue;
    if (UNLISTED.test(option) || actual.includes(canonical(option))) continue;
    const opposite = DEFAULTS.get(option);
    if (opposite && !actual.includes(opposite)) continue;
    const isSizeInBytes = /^size=\d+[kmgt]?$/i.test(option) && actual.some((other) => other.startsWith('size='));
    gaps[opposite || [...DEFAULTS.values()].includes(option) || isSizeInBytes ? 'unmet' : 'unlisted'].push(option);
  }
  return gaps;
}

function canonical(option: string): string {
  const [, amount, unit] = /^size=(\d+)([kmgt]?)$/i.exec(option) ?? [];
  if (!amount) return option.replace(/=0+(?=\d)/, '=');
  const bytes = Number(amount) * 1024 ** (unit ? UNITS.indexOf(unit.toLowerCase()) + 1 : 0);
  // tmpfs rounds up to whole pages.
  return `size=${Math.ceil(bytes / 4096)}`;
}
