import { fact, sh } from '@fig-deploy/core';

/** The fields of `/etc/os-release` with their keys in lower case: `id`, `version_id`, `pretty_name` and so on. Empty without that file. */
export const OsRelease = fact({
  name: 'server.OsRelease',
  dependsOn: ['/etc/os-release', '/usr/lib/os-release'],
  command: () => sh`for f in /etc/os-release /usr/lib/os-release; do if [ -e $f ]; then exec cat $f; fi; done`,
  process: parseOsRelease,
});

export function parseOsRelease(lines: readonly string[]): Record<string, string> {
  const fields = lines.flatMap((line) => {
    const [, key, value] = /^\s*(\w+)=(.*?)\s*$/.exec(line) ?? [];
    return key && value !== undefined ? [[key.toLowerCase(), unquote(value)]] : [];
  });
  return Object.fromEntries(fields);
}

function unquote(value: string): string {
  if (/^'.*'$/.test(value)) return value.slice(1, -1);
  return value.replace(/^"(.*)"$/, '$1').replace(/\\([$"\\`])/g, '$1');
}
