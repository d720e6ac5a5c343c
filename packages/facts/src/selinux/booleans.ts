import { fact, sh } from '@fig-deploy/core';
import { ifInstalled } from '../if-installed.ts';
import { unknownLine } from '../tool-output.ts';
import { SELINUX_AREAS, selinuxName } from './names.ts';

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
  dependsOn: SELINUX_AREAS,
  command: ({ boolean }) => sh`${ifInstalled('getsebool')} getsebool ${boolean}`,
  default: () => null,
  process(lines): 'on' | 'off' | null {
    const value = /^\S+ --> (on|off)( pending: \w+)?$/.exec(lines.join('\n'))?.[1];
    if (value !== 'on' && value !== 'off') throw unknownLine('getsebool', lines.join('\n'));
    return value;
  },
});

/** The value that each boolean takes at boot; none without `semanage`. */
export const SEBootBooleans = fact({
  name: 'selinux.SEBootBooleans',
  dependsOn: SELINUX_AREAS,
  command: () => sh`${ifInstalled('semanage')} semanage boolean --list --noheading`,
  process: (lines): Record<string, string> =>
    Object.fromEntries(
      lines.filter(Boolean).map((line) => {
        const [, name, value] = /^(\S+) +\(\w+ *, *(on|off) *\)/.exec(line) ?? [];
        if (!name || !value) throw unknownLine('semanage', line);
        return [name, value];
      }),
    ),
});
