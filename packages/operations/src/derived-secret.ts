import { holdsSecret, secret } from '@fig-deploy/core';

/** Gives `derived`, an escaped form of `text`, and masks it whole if the escaping would hide a secret from the mask. */
export function derivedFrom(text: string, derived: string): string {
  return derived !== text && holdsSecret(text) ? secret(derived) : derived;
}
