import { fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { selinuxName } from './names.ts';

/**
 * The present value of an SELinux boolean, or `null` without SELinux's tools. An unknown boolean is an error.
 *
 * @sampleOnly No test host has SELinux.
 */
export const SEBoolean = fact({
  name: 'selinux.SEBoolean',
  args: {
    /** The boolean's name. */
    boolean: selinuxName,
  },
  command: ({ boolean }) => sh`${ifInstalled('getsebool')} getsebool ${boolean}`,
  default: () => null,
  process: ([line = '']): 'on' | 'off' | null => (line.includes('--> on') ? 'on' : 'off'),
});

/** The value that each boolean takes at boot; none without `semanage`. */
export const SEBootBooleans = fact({
  name: 'selinux.SEBootBooleans',
  command: () => sh`${ifInstalled('semanage')} semanage boolean --list --noheading`,
  process: (lines): Record<string, string> =>
    Object.fromEntries(
      [...lines.join('\n').matchAll(/^(\S+) +\(\w+ *, *(\w+)\)/gm)].map(([, name, value]) => [name, value]),
    ),
});
