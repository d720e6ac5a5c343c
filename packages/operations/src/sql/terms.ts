import type { Change, Term } from '@fig-deploy/core';

/** One term for each setting that is made, so that an approval also covers fewer of them. */
export function settingTerms(changes: readonly Change[]): Term[] {
  return changes.flatMap((change) =>
    change.kind === 'attribute' ? { text: `set ${change.attribute} of ${change.subject} to ${change.after}` } : [],
  );
}

/** Binds terms to the server that they are meant for. */
export function termsAt(server: readonly unknown[], terms: readonly Term[] | undefined): (() => Term[]) | undefined {
  return terms && (() => terms.map(({ text, detail }) => ({ text, detail: JSON.stringify([...server, detail]) })));
}
