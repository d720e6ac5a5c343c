import { fact, sh } from '@fig-deploy/core';

/** The installed locales, with UTF-8 spelt as in `en_GB.UTF-8`. Empty on a host without the `locale` program. */
export const Locales = fact({
  name: 'server.Locales',
  dependsOn: ['packages', '/usr/lib/locale'],
  command: () => sh`! command -v locale >/dev/null || locale -a`,
  process: (lines): string[] => [...new Set(lines.map((line) => line.replace(/\.utf8\b/, '.UTF-8')))],
});
