import { arg, operation, sh } from '@fig-deploy/core';
import { areaOf, facts, pathArg } from '@fig-deploy/facts';
import { editFile, readAhead } from '../files/write/edit-file.ts';
import { asAdmin } from './admin-command.ts';
import { setEntry } from './config-text/entry.ts';
import { hostName } from './network-arguments.ts';

const NAME = 'kernel/sysctl/kernel/hostname';
const FILES = new Map([
  ['Linux', '/etc/hostname'],
  ['OpenBSD', '/etc/myname'],
  ['NetBSD', '/etc/myname'],
]);

/**
 * Sets the host's name, now and for the next boot. Add the name to `/etc/hosts` with `server.etcHosts`. It is
 * tested on Linux only.
 *
 * @example
 * server.hostname({ hostname: 'web1.example.com' });
 */
export const hostname = operation({
  name: 'server.hostname',
  args: {
    /** The name. */
    hostname: hostName.check((name) => name.length <= 64, 'must be at most 64 characters'),
    /**
     * The file that keeps the name, or `false` for none. By default `/etc/hostname` on Linux and `/etc/myname` on OpenBSD
     * and NetBSD. FreeBSD and macOS have no such file: there only the running name is set.
     */
    hostnameFile: arg.union(arg.oneOf(false), pathArg()).optional(),
  },
  subject: ({ hostname }) => hostname,
  verify: true,
  touches: ({ hostnameFile }) => [NAME, ...(hostnameFile ? [areaOf(hostnameFile)] : FILES.values())],
  async *plan({ hostname: name, hostnameFile }, { host }) {
    const [before, kernel] = await Promise.all([
      host.getFact(facts.server.Hostname),
      host.getFact(facts.server.Kernel),
      hostnameFile !== false && readAhead(host, hostnameFile ?? '/etc/hostname'),
    ]);
    const path = hostnameFile ?? FILES.get(kernel);
    if (before === name) host.noop(`the host is called ${name}`);
    else {
      // hostnamectl does no more than this and the file, but fails without systemd or where the file is a mount.
      const command = sh`if command -v hostname >/dev/null; then hostname ${name}; else echo ${name} >/proc/sys/kernel/hostname; fi`;
      yield asAdmin(command, {
        label: `name the host ${name}`,
        changes: [{ kind: 'attribute', subject: 'host', attribute: 'name', before, after: name }],
        effects: [],
        touches: [NAME],
      });
    }
    if (!path) return;
    yield* editFile(host, { path }, (text) =>
      setEntry(
        text,
        { isSame: (fields) => fields.length > 0, isWanted: ([old]) => old === name, write: () => name },
        true,
      ),
    );
  },
});
