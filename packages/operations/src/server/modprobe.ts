import { arg, operation, sh } from '@fig-deploy/core';
import { facts, LoadableModules } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';
import { flags } from '../flags.ts';
import { asAdmin } from './admin-command.ts';
import { type Entry, setEntry } from './config-text/entry.ts';

/**
 * Loads or unloads Linux kernel modules. One that is built into the kernel needs no loading, and cannot be unloaded.
 *
 * @example
 * server.modprobe({ module: ['overlay', 'br_netfilter'], persist: true });
 * @sampleOnly A container cannot load a module, so it is tested with a stand-in for modprobe and a sample module table.
 */
export const modprobe = operation({
  name: 'server.modprobe',
  args: {
    /** The modules, by name or alias. */
    module: arg.list(arg.name().check((name) => /^\w[\w:-]*$/.test(name), "must be a kernel module's name")),
    /** Whether they should be loaded. */
    present: arg.boolean().default(true),
    /** Pass `-f` to modprobe, to load a module that was built for another kernel. */
    force: arg.boolean().default(false),
    /** Also load them at boot, or with `present: false` no longer, through `/etc/modules-load.d/<module>.conf`. */
    persist: arg.boolean().default(false),
  },
  subject: ({ module }) => module.join(', '),
  verify: true,
  touches: ({ module, persist }) => [
    'kernel/modules',
    'network',
    '/dev',
    '/sys',
    ...(persist ? module.map(fileFor) : []),
  ],
  async *plan({ module: modules, present, force, persist }, { host, state }) {
    const [loaded, meant] = await Promise.all([
      host.getFact(facts.server.KernelModules),
      Promise.all(modules.map((module) => host.getFact(LoadableModules, { module }))),
    ]);
    const isLoaded = (name: string): boolean => Object.hasOwn(loaded, name);
    const wrong = modules.filter((_, at) => meant[at]?.length && meant[at].some(isLoaded) !== present);
    const builtIn = modules.filter((_, at) => meant[at]?.length === 0);
    if (!present && builtIn.length > 0) state.warn(`${builtIn.join(', ')} stays: it is built into the kernel.`, host);
    if (wrong.length === 0) host.noop(`${modules.join(', ')}: ${present ? 'loaded' : 'not loaded'}`);
    else {
      yield asAdmin(sh`modprobe ${flags({ '-f': force, '-a': present, '-r': !present })} ${wrong}`, {
        label: `${present ? 'load' : 'unload'} ${wrong.join(', ')}`,
        terms: () => wrong.map((name) => ({ text: `${present ? 'load' : 'unload'} ${name}`, detail: `${force}` })),
      });
    }
    for (const module of persist ? modules : []) {
      const entry: Entry = { isSame: ([name]) => name === module, isWanted: () => true, write: () => module };
      const path = fileFor(module);
      yield* editFile(host, { path, createRemoteDir: true }, (text) => setEntry(text, entry, present) || null);
    }
  },
});

function fileFor(module: string): string {
  return `/etc/modules-load.d/${module}.conf`;
}
