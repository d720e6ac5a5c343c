import { type Arg, arg, type Host, operation } from '@fig-deploy/core';
import { Clock, facts, lastName, oneLine, pathArg } from '@fig-deploy/facts';
import { ATTRIBUTES, BACKUP, CREATE_REMOTE_DIR, VALIDATE } from './arguments.ts';
import { mend, setAttributes } from './change/attributes.ts';
import { requireType } from './change/look.ts';
import { touch } from './change/times.ts';
import { pathAndBackup } from './change/touches.ts';
import { inspectDestination } from './write/ensure-content.ts';
import { httpProducer, maskCredentials, maskPassword, publicUrl, whyBadHeaders } from './write/http-request.ts';
import type { Checksums } from './write/script.ts';
import { clearLeftovers } from './write/workspace.ts';
import { writeFile } from './write/write-file.ts';

/**
 * Has the host download a URL, with curl or wget. A file that exists is kept, unless a checksum, `cacheTime` or `force`
 * says otherwise. After an HTTP error or a wrong checksum, the old file stays.
 * @example
 * files.download({ src: 'https://example.com/tool-1.2.tar.gz', dest: '/opt/tool-1.2.tar.gz' });
 * files.download({ src: 'https://example.com/blocklist.txt', dest: '/etc/app/blocklist.txt', cacheTime: 86400 });
 */
export const download = operation({
  name: 'files.download',
  args: {
    /** The URL. A user name and password in it stay out of the output and of the process list. */
    src: arg.string().transform(maskPassword),
    /** The file on the host. If it is a directory, or ends in `/`, the file lands inside it. */
    dest: pathArg(),
    ...ATTRIBUTES,
    /** Download again once the file is this many seconds old. */
    cacheTime: arg.seconds().optional(),
    /** Download on every run. If the same bytes come, that is no change. */
    force: arg.boolean().default(false),
    /** The SHA-384 that the file must have. */
    sha384sum: hex(96),
    /** The SHA-256 that the file must have. */
    sha256sum: hex(64),
    /** The SHA-1 that the file must have. */
    sha1sum: hex(40),
    /** The MD5 that the file must have. */
    md5sum: hex(32),
    /** HTTP headers. Their values stay out of the output and of the process list. */
    headers: arg.record(arg.string()).transform(maskCredentials).default({}),
    /** Do not check the server's certificate. */
    insecure: arg.boolean().default(false),
    /** A proxy, such as `http://proxy:3128`. */
    proxy: oneLine().transform(maskPassword).optional(),
    /** A directory to download into first. By default that happens beside `dest`. */
    tempDir: pathArg().optional(),
    /** More options for curl, such as `{ '--retry': '3' }`. An empty value gives the option alone. */
    extraCurlArgs: arg.record(arg.string()).default({}),
    /** More options for wget, in the same form. */
    extraWgetArgs: arg.record(arg.string()).default({}),
    ...CREATE_REMOTE_DIR,
    ...BACKUP,
    ...VALIDATE,
  },
  subject: ({ dest }) => dest,
  verify: true,
  touches: ({ dest, backup }) => pathAndBackup(dest, { backup }),
  // These errors do not repeat the value, which may hold a secret.
  check({ src, headers }) {
    if (!URL.canParse(src) || !/^(https?|ftps?|file):/i.test(src))
      return 'src must be an http, https, ftp or file URL.';
    return whyBadHeaders(headers);
  },
  async *plan({ src, dest, cacheTime, force, ...options }, { host, checking }) {
    const url = new URL(src);
    const checksums = {
      sha384: options.sha384sum,
      sha256: options.sha256sum,
      sha1: options.sha1sum,
      md5: options.md5sum,
    };
    const mayReplace = force || cacheTime !== undefined || Object.values(checksums).some(Boolean);
    const [found, now] = await Promise.all([
      inspectDestination(host, { dest, name: lastName(url.pathname), size: mayReplace ? 0 : undefined, cheaply: true }),
      cacheTime === undefined ? 0 : host.getFact(Clock),
    ]);
    requireType(found, 'file');
    const { entry } = found;
    // The script has checked every sum. The check compares only the one that it gets for nothing.
    const seemsRight = !checksums.sha256 || !found.smallSha256 || found.smallSha256 === checksums.sha256;
    const fits = entry !== null && (checking ? seemsRight : await hasChecksums(host, found.path, checksums));
    const expired = entry !== null && cacheTime !== undefined && now - entry.mtime >= cacheTime;
    if (fits && (checking || (!force && !expired))) {
      yield* clearLeftovers(found);
      if (!(yield* setAttributes(found, options))) host.noop(`${found.path} has been downloaded`);
      return;
    }
    if (fits) yield* setAttributes(found, options);
    const { sha256 } = checksums;
    const product = {
      ...httpProducer({ ...options, url }),
      checksums,
      mayBeSame: fits,
      sha256: sha256 ? () => sha256 : undefined,
    };
    const mended = { ...found, entry: (fits && mend(entry, options, found.umask)?.after) || entry };
    const label = `download ${publicUrl(url)} to ${found.path}`;
    const written = yield* writeFile(host, mended, product, { ...options, label });
    if (expired) yield touch(found.path, written).with({ changedWhen: false, terms: () => [] });
  },
});

function hex(length: number): Arg<string | undefined> {
  return arg
    .string()
    .check((sum) => sum.length === length && /^[0-9a-f]+$/i.test(sum), `must be ${length} hexadecimal digits`)
    .transform((sum) => sum.toLowerCase())
    .optional();
}

async function hasChecksums(host: Host, path: string, { md5, sha1, sha256, sha384 }: Checksums): Promise<boolean> {
  const { Md5File, Sha1File, Sha256File, Sha384File } = facts.files;
  const pairs = [
    [md5, Md5File],
    [sha1, Sha1File],
    [sha256, Sha256File],
    [sha384, Sha384File],
  ] as const;
  const matches = await Promise.all(
    pairs.map(async ([sum, fact]) => !sum || sum === (await host.getFact(fact, { path }))),
  );
  return matches.every(Boolean);
}
