import { fact, sh } from '@fig-deploy/core';
import { type AptSource, parseSourceLine, parseSourceStanzas } from './source-formats.ts';

/** Every enabled source in apt's one-line and deb822 files, each with the `file` that it is in. */
export const AptSources = fact({
  name: 'apt.AptSources',
  command: () => sh`
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
      [ ! -f "$file" ] || { printf '\0%s\n' "$file"; cat "$file"; } || exit
    done`,
  process: (_, { stdout }): (AptSource & { file: string })[] =>
    stdout
      .toString()
      .split('\0')
      .flatMap((part) => {
        const [file = '', ...lines] = part.split('\n');
        const sources = file.endsWith('.sources')
          ? parseSourceStanzas(lines.join('\n'))
          : lines.flatMap((line) => parseSourceLine(line) ?? []);
        return sources.map((source) => ({ ...source, file }));
      }),
});
