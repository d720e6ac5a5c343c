import { distance } from 'fastest-levenshtein';

/** Gives ` Did you mean "mode"?` for the nearest candidate, or nothing when none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const wanted = fold(word);
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(wanted, fold(candidate));
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}

// So that `_sudo_user` finds `sudoUser`.
function fold(word: string): string {
  return word.toLowerCase().replace(/[_-]/g, '');
}
