import { secret } from '../text/secret.ts';
import { captureFrames, locationOf } from './deploy/call-site.ts';
import { placed } from './slips.ts';

// Process-wide, as secrets are: `secret()` is often called before there is a run.
const warnings = new Set<string>();

/** Marks text as secret and returns it unchanged. From then on it is masked wherever it would be printed. */
export function userSecret(value: string): string {
  if (secret(value).trim() === '') {
    const text = describe('secret() was given empty text. Is the variable set?');
    warnings.add(placed({ text, location: locationOf(captureFrames(userSecret)) }));
  }
  return value;
}

/** For a secret that a user gives in another way. `subject` names it. */
export function namedSecret(value: string, subject: string): string {
  if (secret(value).trim() === '') warnings.add(describe(`The secret ${subject} is empty.`));
  return value;
}

/** A blank secret cannot be found by its value, so whatever is removed may be what it replaces. */
export function hasBlankSecret(): boolean {
  return warnings.size > 0;
}

export function blankSecretWarnings(): Iterable<string> {
  return warnings;
}

function describe(problem: string): string {
  return `${problem} It is used as it is, and diffs hide the lines that they remove.`;
}
