import { fact, sh } from '@fig-deploy/core';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';

/** What apk has been asked to keep installed, such as `curl@edge` or `nginx=1.26.2-r0`. It removes what none of them needs. */
export const ApkWorld = fact({
  name: 'apk.ApkWorld',
  dependsOn: [...SYSTEM_PACKAGES, '/etc/apk/world'],
  command: () => sh`[ ! -e /etc/apk/world ] || cat /etc/apk/world`,
  process: (lines): string[] => lines.join(' ').match(/\S+/g) ?? [],
});
