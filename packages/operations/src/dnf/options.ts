const WITH_VALUE =
  /^(-[xc]|--((en|dis)able-?(repo|plugin)|repo|repoid|repofrompath|exclude|excludepkgs|disableexcludes|releasever|setopt|setvar|config|forcearch|advisory|advisories|cves?))$/;
const ALONE = /^--(nogpgcheck|no-gpgchecks|no-?plugins|security|bugfix|enhancement)$/;

/** Those of the install command's options that decide which versions dnf sees, each as one word or as two. */
export function repositoryOptions(words: readonly string[]): string[] {
  return words.filter(
    (word, at) => ALONE.test(word) || WITH_VALUE.test(word.replace(/=.*/s, '')) || WITH_VALUE.test(words[at - 1] ?? ''),
  );
}
