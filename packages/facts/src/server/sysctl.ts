import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';

export const sysctlKey = arg
  .name()
  .check(
    (key) => /^\w[\w@:%+-]*([./][\w@:%+-]+)+$/.test(key),
    "must be a kernel parameter's name, such as net.ipv4.ip_forward",
  );

/**
 * Kernel parameters, by name. Values are text, since some exceed JavaScript's numbers; the parts of a value are
 * separated by one space. A parameter that does not exist, or that only root may read, is left out.
 *
 * @sampleOnly BSD and macOS.
 */
export const Sysctl = fact({
  name: 'server.Sysctl',
  args: {
    /** The parameters to read; by default all. */
    keys: arg.list(sysctlKey).optional(),
  },
  command({ keys }) {
    // BusyBox exits with 1 for the parameters that can never be read.
    if (!keys) return sh`${ADMIN_PATH} echo sysctl; sysctl -a || [ $? = 1 ]`;
    // Minimal Linux hosts have no sysctl program.
    return sh`${ADMIN_PATH} if [ -d /proc/sys ]; then echo proc; grep -s '' /dev/null ${keys.map(sysctlPath)}
else echo sysctl; for key in ${keys}; do sysctl "$key" 2>/dev/null; done; fi; :`;
  },
  process([source, ...lines], { args }): Record<string, string> {
    const pairs = source === 'proc' ? fromProc(lines, args.keys ?? []) : lines.flatMap(fromSysctl);
    const values: Record<string, string> = {};
    for (const [key, value] of pairs) values[key] = sysctlValue([values[key] ?? '', value]);
    return values;
  },
  dependsOn: ({ keys }, values) =>
    // A module or a network device brings its parameters with it.
    keys?.every((key) => values?.[key] !== undefined) ? keys.map(sysctlArea) : ['kernel', 'network', 'packages'],
});

/** The file of a Linux parameter. In a dotted name, a slash stands for a dot, as in `net.ipv4.conf.eth0/100.forwarding`. */
export function sysctlPath(key: string): string {
  const dotted = /^[^/]*\./.test(key);
  return `/proc/sys/${dotted ? key.replace(/[./]/g, (mark) => (mark === '.' ? '/' : '.')) : key}`;
}

export function sysctlArea(key: string): string {
  return sysctlPath(key).replace('/proc/sys', 'kernel/sysctl');
}

export function sysctlValue(parts: readonly (string | number)[]): string {
  return parts.join(' ').trim().replace(/\s+/g, ' ');
}

function fromProc(lines: readonly string[], keys: readonly string[]): [string, string][] {
  return [...new Set(keys)].flatMap((key) => {
    const prefix = `${sysctlPath(key)}:`;
    const own = new Set(lines.filter((line) => line.startsWith(prefix)));
    return [...own].map((line): [string, string] => [key, line.slice(prefix.length)]);
  });
}

function fromSysctl(line: string): [string, string][] {
  const [, key, value = ''] = /^(\w+\.[^\s=]+?)(?: = ?|: |=)(.*)$/.exec(line) ?? [];
  return key ? [[key, value]] : [];
}
