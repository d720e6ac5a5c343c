import { fact, sh } from '@fig-deploy/core';
import { withoutCredentials } from '../url.ts';
import { type AptSource, parseSourceLine, parseSourceStanzas } from './source-formats.ts';

/** Every enabled source in apt's one-line and deb822 files, each with the `file` that it is in. */
export const AptSources = fact({
  name: 'apt.AptSources',
  dependsOn: ['/etc/apt'],
  command: () => sh`
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
      case \${file##*/} in *[!A-Za-z0-9_.:-]*) continue ;; esac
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
          : lines.filter((line) => !/^\s*(#|$)/.test(line)).map((line) => sourceOn(line, file));
        return sources.map((source) => ({ ...source, file }));
      }),
});

function sourceOn(line: string, file: string): AptSource {
  const source = parseSourceLine(line);
  if (!source) throw new Error(`this line of ${file} is not a source: ${JSON.stringify(withoutCredentials(line))}`);
  return source;
}
