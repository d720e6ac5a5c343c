import { arg, knownHostsName, OperationError, operation, sh, UnknownError } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { directory } from '../files/directory.ts';
import { editFile } from '../files/write/edit-file.ts';
import { portNumber } from '../server/network-arguments.ts';
import { isKnown, setKeys } from './known-hosts.ts';

const KNOWN_HOSTS = '~/.ssh/known_hosts';

/**
 * Adds a server's keys to `~/.ssh/known_hosts` on the host, unless it is known there. The keys are taken on trust from
 * whatever answers; where you know them, write them with `files.line` instead.
 *
 * @example
 * ssh.keyscan({ hostname: 'git.example.com', sudoUser: 'app' });
 */
export const keyscan = operation({
  name: 'ssh.keyscan',
  args: {
    /** The server's name or address, as the host reaches it. */
    hostname: arg.name().check((name) => /^[\w:][\w.:%-]*$/.test(name), 'must be a host name or an address'),
    /** Scan a known server too, and replace its keys if they have changed. */
    force: arg.boolean().default(false),
    /** The server's SSH port. */
    port: portNumber.default(22),
  },
  subject: ({ hostname }) => hostname,
  verify: true,
  touches: ['/root/.ssh', '/home'],
  async *plan({ hostname, force, port }, { host, preview, checking }) {
    const name = knownHostsName(hostname, port);
    const [text, folder] = await Promise.all([
      host.getFact(facts.files.FileContents, { path: KNOWN_HOSTS }),
      host.getFact(facts.files.Directory, { path: '~/.ssh' }),
    ]);
    // A second scan may reach another of the servers behind one name.
    if ((!force || checking) && isKnown(text ?? '', name)) return host.noop(`${name} is known`);

    const scan = await host.getFact(facts.server.Command, {
      command: sh`ssh-keyscan -p ${port} ${hostname} || [ $? = 1 ]`,
    });
    const keys = scan.split('\n').flatMap((line) => /^[^#\s]+ (\S+ \S+)$/.exec(line)?.[1] ?? []);
    if (keys.length === 0) {
      // Another host's operations may yet bring the server up.
      const Failure = preview ? UnknownError : OperationError;
      throw new Failure(`No SSH server answers the host at ${hostname}, port ${port}. Check the name and the port.`);
    }
    if (!folder) yield* directory.plan({ path: '~/.ssh', mode: '700' });
    yield* editFile(host, { path: KNOWN_HOSTS }, (old) => setKeys(old ?? '', name, keys.sort()));
  },
});
