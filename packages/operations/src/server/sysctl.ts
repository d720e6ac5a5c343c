import { posix } from 'node:path';
import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import {
  areaOf,
  facts,
  pathArg,
  SysctlFiles,
  type SysctlFilesValue,
  sysctlArea,
  sysctlKey,
  sysctlPath,
  sysctlValue,
} from '@fig-deploy/facts';
import { editFile, readAhead } from '../files/write/edit-file.ts';
import { asAdmin } from './admin-command.ts';
import { type Entry, setEntry } from './config-text/entry.ts';

const CLASSIC_FILE = '/etc/sysctl.conf';
const DROP_IN = '/etc/sysctl.d/99-sysctl.conf';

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
    /** Also write it to `persistFile`. If the boot would not take it from there, that is a warning. */
    persist: arg.boolean().default(false),
    /**
     * By default `/etc/sysctl.conf`, or `/etc/sysctl.d/99-sysctl.conf` on a Linux host that lacks that file or, like
     * Debian 13, does not read it at boot.
     */
    persistFile: pathArg().optional(),
  },
  subject: ({ key }) => key,
  verify: true,
  touches: ({ key, persistFile }) => [affectedBy(key), CLASSIC_FILE, areaOf(persistFile ?? DROP_IN)],
  async *plan({ key, value, persist, persistFile }, { host, state }) {
    if (persistFile && !persist) state.warn(`\`persistFile\` does nothing for ${key} without \`persist: true\`.`);
    const [{ [key]: before }, kernel, files, classic] = await Promise.all([
      host.getFact(facts.server.Sysctl, { keys: [key] }),
      host.getFact(facts.server.Kernel),
      persist && host.getFact(SysctlFiles),
      persist && !persistFile && host.getFact(facts.files.File, { path: CLASSIC_FILE }),
      persist && readAhead(host, persistFile ?? CLASSIC_FILE),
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
        touches: [affectedBy(key)],
        // The kernel may round a value, or show it in another spelling.
        bestEffort: true,
      });
    }
    if (!files) return;
    const path = persistFile ?? (!isLinux || (classic && files.readsClassic) ? CLASSIC_FILE : DROP_IN);
    const entry: Entry = {
      isSame: ([name]) => name !== undefined && sysctlPath(name) === sysctlPath(key),
      isWanted: ([, ...parts]) => sysctlValue(parts) === value,
      write: () => (isLinux ? `${key} = ${value}` : `${key}=${value}`),
    };
    const obstacle = isLinux && whyNotAtBoot(files, path, entry);
    if (obstacle) state.warn(`${key} will not be ${value} after a boot: ${obstacle}.`, host);
    yield* editFile(host, { path, createRemoteDir: true }, (text) => setEntry(text, entry, true, assignmentIn));
    if (!classic || path === CLASSIC_FILE) return;
    // `sysctl --system` still reads this file, and last.
    yield* editFile(host, { path: CLASSIC_FILE }, (text) =>
      text?.split('\n').some((line) => entry.isSame(assignmentIn(line)))
        ? setEntry(text, entry, true, assignmentIn)
        : text,
    );
  },
});

// Some parameters reset their neighbours.
function affectedBy(key: string): string {
  return sysctlArea(key).replace(
    /\/(ip_forward|conf\/all\/(forwarding|disable_ipv6)|conf\/default\/\w+|(dirty|overcommit)_\w+)$/,
    '',
  );
}

/** Why a boot would not take a parameter from the file, if so. */
function whyNotAtBoot(files: SysctlFilesValue, path: string, entry: Entry): string | undefined {
  if (path === CLASSIC_FILE && !files.readsClassic) return `systemd does not read ${path}, only /etc/sysctl.d/*.conf`;
  const name = path === CLASSIC_FILE ? files.link : /\/sysctl\.d\/([^/]+)$/.exec(path)?.[1];
  if (name === undefined) return undefined;
  if (!name.endsWith('.conf')) return `the name of ${path} does not end in .conf`;
  const last = files.lines.findLast(
    (line) => posix.basename(line.path) > name && entry.isSame(assignmentIn(line.text)),
  );
  return last && !entry.isWanted(assignmentIn(last.text)) ? `${last.path} is read later, and sets it too` : undefined;
}

// A leading dash tells sysctl to ignore a failure.
function assignmentIn(line: string): string[] {
  return /^\s*-?([^#;\s=]+)\s*=(.*)$/s.exec(line)?.slice(1) ?? [];
}
