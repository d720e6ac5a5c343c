import { arg, type Host, OperationError, operation, sh } from '@fig-deploy/core';
import { facts, pathArg, sysctlKey, sysctlPath, sysctlValue } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';
import { asAdmin } from './admin-command.ts';
import { type Entry, setEntry } from './config-text/entry.ts';

const CLASSIC_FILE = '/etc/sysctl.conf';

/**
 * Sets a kernel parameter now and, with `persist`, at every boot.
 *
 * @example
 * server.sysctl({ key: 'net.ipv4.ip_local_port_range', value: [10000, 65000], persist: true });
 * @sampleOnly On BSD and macOS only the reading of a parameter is tested, on sample output.
 */
export const sysctl = operation({
  name: 'server.sysctl',
  args: {
    /** The parameter's name. */
    key: sysctlKey,
    /** Its value, as the kernel shows it; a list for one of several parts. */
    value: arg.list(arg.union(arg.integer(), arg.string())).transform(sysctlValue),
    /** Also write it to `persistFile`. */
    persist: arg.boolean().default(false),
    /** By default `/etc/sysctl.conf`, or `/etc/sysctl.d/99-sysctl.conf` on a Linux host without that file. */
    persistFile: pathArg().optional(),
  },
  subject: ({ key }) => key,
  async *plan({ key, value, persist, persistFile }, { host }) {
    const [{ [key]: before }, kernel, path] = await Promise.all([
      host.getFact(facts.server.Sysctl, { keys: [key] }),
      host.getFact(facts.server.Kernel),
      persist && (persistFile ?? defaultFile(host)),
    ]);
    if (before === undefined) {
      throw new OperationError(
        `The kernel has no parameter ${key}, or only root may read it. Check its name, and that its module is loaded.`,
      );
    }
    const isLinux = kernel === 'Linux';
    if (before === value) host.noop(`${key} is ${value}`);
    else {
      // procps' sysctl exits with 0 when /proc/sys is read-only. The shell's own printf would not say why it failed.
      const command = isLinux ? sh`env printf '%s\n' ${value} >${sysctlPath(key)}` : sh`sysctl ${`${key}=${value}`}`;
      yield asAdmin(command, {
        label: `set ${key} to ${value}`,
        changes: [{ kind: 'attribute', subject: key, attribute: 'value', before, after: value }],
        effects: [],
      });
    }
    if (!path) return;
    const entry: Entry = {
      isSame: ([name]) => name !== undefined && sysctlPath(name) === sysctlPath(key),
      isWanted: ([, ...parts]) => sysctlValue(parts) === value,
      write: () => (isLinux ? `${key} = ${value}` : `${key}=${value}`),
    };
    yield* editFile(host, { path, createRemoteDir: true }, (text) => setEntry(text, entry, true, assignmentIn));
  },
});

async function defaultFile(host: Host): Promise<string> {
  const [file, kernel] = await Promise.all([
    host.getFact(facts.files.File, { path: CLASSIC_FILE }),
    host.getFact(facts.server.Kernel),
  ]);
  return file || kernel !== 'Linux' ? CLASSIC_FILE : '/etc/sysctl.d/99-sysctl.conf';
}

// A leading dash tells sysctl to ignore a failure.
function assignmentIn(line: string): string[] {
  return /^\s*-?([^#;\s=]+)\s*=(.*)$/s.exec(line)?.slice(1) ?? [];
}
