import { arg, fact, sh } from '@fig-deploy/core';
import { pathWord } from '../files/internal.ts';
import { ifInstalled } from '../if-installed.ts';
import { unknownLine } from '../tool-output.ts';
import { SELINUX_AREAS } from './names.ts';

export interface SecurityContext {
  user: string;
  role: string;
  type: string;
  /** Such as `s0` or `s0:c1,c2`; empty under a policy without levels. */
  level: string;
}

export const LOCAL_ONLY = {
  /** Look only at what was added on this host, and not at the policy's own. */
  local: arg.boolean().default(false),
};

function parseContext(text: string, tool: string): SecurityContext {
  const [user, role, type, ...level] = text.trim().split(':');
  if (!user || !role || !type) throw unknownLine(tool, text);
  return { user, role, type, level: level.join(':') };
}

/**
 * The SELinux context of a file, following links, or `null` if there is no such file.
 *
 * @sampleOnly No test host has SELinux.
 */
export const FileContext = fact({
  name: 'selinux.FileContext',
  args: {
    /** The file's path. */
    path: arg.name(),
  },
  successExitCodes: [0, 1],
  dependsOn: ({ path }) => ['selinux', path],
  command: ({ path }) => sh`stat -L -c %C ${pathWord(path)}`,
  process(lines, { exitCode, stderr }): SecurityContext | null {
    if (exitCode === 0) return parseContext(lines.join('\n'), 'stat');
    if (/: No such file or directory/.test(stderr)) return null;
    throw new Error(stderr.trim());
  },
});

const MAPPING =
  /^(.+?) +(all files|regular file|directory|character device|block device|socket|symbolic link|named pipe) +(\S+) *$/;
const EQUIVALENCE = /^(\/.* = \/.*|SELinux .* Equivalence *|)$/;

// semanage takes seconds to start, so all mappings are read at once.
const Mappings = fact({
  name: 'selinux.FileContextMappings',
  args: LOCAL_ONLY,
  dependsOn: SELINUX_AREAS,
  command: ({ local }) => sh`${ifInstalled('semanage')} semanage fcontext --list --noheading ${local ? '-C' : []}`,
  process: (lines): Map<string, string> =>
    new Map(
      lines.flatMap((line) => {
        const [, target, kind, context] = MAPPING.exec(line) ?? [];
        if (!target && !EQUIVALENCE.test(line)) throw unknownLine('semanage', line);
        return target && context && kind === 'all files' ? [[target, context]] : [];
      }),
    ),
});

/**
 * The context that SELinux maps a path expression to, for files of every kind, or `null` if it has no such mapping.
 * Every field is empty for a mapping to `<<none>>`. It needs root.
 *
 * @sampleOnly No test host has SELinux.
 */
export const FileContextMapping = fact({
  name: 'selinux.FileContextMapping',
  args: {
    /** The expression, exactly as it was added, such as `/srv/www(/.*)?`. */
    target: arg.name(),
    ...LOCAL_ONLY,
  },
  async derive({ target, local }, { host }): Promise<SecurityContext | null> {
    const context = (await host.getFact(Mappings, { local })).get(target);
    if (context === '<<None>>') return { user: '', role: '', type: '', level: '' };
    return context ? parseContext(context, 'semanage') : null;
  },
});
