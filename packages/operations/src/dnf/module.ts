import { arg, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';

const FOLDER = '/etc/dnf/modules.d';
const word = arg.name().check((text) => /^\w[\w.+-]*$/.test(text), 'must be a name, without a colon or a slash');

/**
 * Enables one stream of a dnf module, disables the module, or resets it. Switching streams leaves the installed packages as
 * they are; follow it with `dnf.packages`.
 *
 * @example
 * dnf.module({ module: 'nodejs', stream: '20' });
 * dnf.module({ module: 'postgresql', enabled: false });
 * @sampleOnly dnf 5. dnf 4 is tested for real.
 */
export const module = operation({
  name: 'dnf.module',
  args: {
    /** The module. */
    module: word,
    /** The stream to enable. Without it, any that is enabled will do, and else dnf's default is taken. */
    stream: word.optional(),
    /** `false` hides all of the module's packages, and `'default'` forgets the choice. */
    enabled: arg.oneOf(true, false, 'default').default(true),
  },
  subject: ({ module }) => module,
  check: ({ stream, enabled }) =>
    stream && enabled !== true ? 'a stream can only be enabled. Leave `stream` out.' : undefined,
  verify: true,
  touches: ['packages/modules', FOLDER],
  async *plan({ module, stream, enabled }, { host }) {
    const file = await host.getFact(facts.files.Ini, { path: `${FOLDER}/${module}.module`, dialect: 'python' });
    const { state = '', stream: oldStream = '' } = file?.[module] ?? {};
    const was = state === 'enabled' ? true : state === 'disabled' ? false : 'default';
    if (was === enabled && (!stream || stream === oldStream))
      return host.noop(`${module} is ${describe(was, oldStream)}`);
    const [before, after] = [describe(was, oldStream), describe(enabled, stream)];
    yield asAdmin(command(module, enabled, stream), {
      label: `set the module ${module} to ${after}`,
      changes: [{ kind: 'attribute', subject: module, attribute: 'module', before, after }],
      undo: command(module, was, oldStream),
    });
  },
});

function command(module: string, enabled: boolean | 'default', stream: string | undefined): ShellCommand {
  if (enabled !== true) return sh`dnf -y module ${enabled ? 'reset' : 'disable'} ${module}`;
  return sh`dnf -y --setopt=module_stream_switch=True module enable ${stream ? `${module}:${stream}` : module}`;
}

function describe(enabled: boolean | 'default', stream: string | undefined): string {
  return enabled === true ? (stream ? `stream ${stream}` : 'enabled') : enabled ? 'its default' : 'disabled';
}
