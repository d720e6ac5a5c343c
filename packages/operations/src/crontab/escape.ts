import type { CronFlavour } from '@fig-deploy/facts';

/** A command as the crontab must have it, for the shell to get it as it was typed. */
export function escapeCommand(typed: string, flavour: CronFlavour): string {
  if (flavour !== 'debian') return escapePercent(typed, flavour);
  return typed.replace(/(\\*)%|\\{2,}/g, (found, slashes: string | undefined, at: number) => {
    if (slashes === undefined) return found + found;
    return slashes === '\\' && !isQuotedAt(typed, at) ? found : `${slashes}${slashes}\\%`;
  });
}

/** A command with only its bare `%` escaped. A job in this form is the same job. */
export function escapePercent(typed: string, flavour: CronFlavour): string {
  return flavour === 'busybox' ? typed : typed.replace(/\\.|%/g, (found) => (found === '%' ? '\\%' : found));
}

/** Whether the command may have `\%` between quotes, where it differs from `%`. */
export function hasQuotedEscape(typed: string): boolean {
  return [...typed.matchAll(/\\./g)].some(({ 0: pair, index }) => pair === '\\%' && isQuotedAt(typed, index));
}

// Errs towards yes: quotes may nest inside a substitution.
function isQuotedAt(command: string, at: number): boolean {
  return /['"]/.test(command.slice(0, at).replace(/\\.|'[^']*'|"[^"\\`(]*"/g, ''));
}
