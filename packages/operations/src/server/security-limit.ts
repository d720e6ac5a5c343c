import { arg, operation } from '@fig-deploy/core';
import { areaOf, pathArg } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';
import { type Entry, setEntry } from './config-text/entry.ts';

/**
 * Sets or removes a resource limit that PAM applies to new login sessions. Services under systemd do not read it.
 *
 * @example
 * server.securityLimit({ domain: '*', limitType: 'soft', item: 'nofile', value: 65536 });
 */
export const securityLimit = operation({
  name: 'server.securityLimit',
  args: {
    /** A user, `@group`, a range of ids such as `1000:`, or `*` for everyone. */
    domain: arg.name().check((domain) => /^[^\s#]+$/.test(domain), 'must be one word'),
    /** `-` sets both the soft and the hard limit. */
    limitType: arg.oneOf('soft', 'hard', '-'),
    /** What is limited. */
    item: arg.oneOf(
      ...(['as', 'chroot', 'core', 'cpu', 'data', 'fsize', 'locks', 'maxlogins', 'maxsyslogins', 'memlock'] as const),
      ...(['msgqueue', 'nice', 'nofile', 'nonewprivs', 'nproc', 'priority', 'rss', 'rtprio', 'rttime'] as const),
      ...(['sigpending', 'stack'] as const),
    ),
    /** A number, or `'unlimited'`. */
    value: arg
      .union(arg.integer(), arg.string())
      .transform(String)
      .check((value) => /^(-?\d+|unlimited|infinity|\/[^\s#]*)$/.test(value), "must be a whole number or 'unlimited'")
      .optional(),
    /** Whether the limit should be in the file. */
    present: arg.boolean().default(true),
    /** The file to edit, such as one in `/etc/security/limits.d`. */
    path: pathArg().default('/etc/security/limits.conf'),
  },
  subject: ({ domain, limitType, item }) => `${domain} ${limitType} ${item}`,
  check: ({ present, value }) => (present && value === undefined ? '`value` is required.' : undefined),
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  async *plan({ domain, limitType, item, value, present, path }, { host }) {
    const key = [domain, limitType, item];
    const entry: Entry = {
      isSame: (fields) => key.every((field, at) => fields[at] === field),
      isWanted: (fields) => fields[3] === value,
      write: () => [...key, value].join('\t'),
    };
    yield* editFile(host, { path }, (text) => setEntry(text, entry, present));
  },
});
