import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { partsOf } from '../tool-output.ts';

export interface KernelModule {
  /** In bytes. */
  readonly size: number;
  /** How many references to it there are. */
  readonly instances: number;
  /** The loaded modules that depend on it. */
  readonly usedBy: string[];
  /** `Live`, `Loading` or `Unloading`. */
  readonly state: string;
}

/**
 * The loaded Linux kernel modules, by name. Those built into the kernel are not among them.
 *
 * @sampleOnly A container cannot load a module.
 */
export const KernelModules = fact({
  name: 'server.KernelModules',
  dependsOn: ['kernel/modules'],
  command: () => sh`cat /proc/modules 2>/dev/null || [ ! -e /proc/modules ]`,
  process(lines): Record<string, KernelModule> {
    const modules = lines.map((line): [string, KernelModule] => {
      const [name = '', size, instances, users = '', state = ''] = partsOf(
        line,
        /^(\S+) (\d+) (-?\d+|-) (\S+) (\w+)/,
        '/proc/modules',
      );
      const usedBy = users.split(',').filter((user) => /^\w/.test(user));
      return [name, { size: Number(size), instances: Number(instances) || 0, usedBy, state }];
    });
    return Object.fromEntries(modules);
  },
});

/** The modules that a name or an alias stands for, spelt as the kernel does, less those that are built in. */
export const LoadableModules = fact({
  name: 'server.LoadableModules',
  args: { module: arg.name() },
  dependsOn: ['packages', '/etc/modprobe.d', '/lib/modules', '/usr/lib/modules'],
  command: ({ module }) => sh`${ADMIN_PATH} modprobe -R -- ${module} 2>/dev/null || printf '%s\n' ${module}
list=/lib/modules/$(uname -r)/modules.builtin; [ ! -e "$list" ] || cat "$list"`,
  process(lines): string[] {
    const names = lines.map((line) => line.replaceAll('-', '_'));
    return names.filter((name) => !name.endsWith('.ko') && !names.some((path) => path.endsWith(`/${name}.ko`)));
  },
});
