import { arg, type OutputOf, type Plan } from '@fig-deploy/core';
import { isUrl } from '@fig-deploy/facts';
import { download } from '../files/download.ts';
import { file } from '../files/file.ts';
import { put } from '../files/put.ts';
import { operand } from '../packaging/arguments.ts';

export const RPM_REPO = {
  /** The repository's ID, which also names its `.repo` file; or the URL of a `.repo` file to download once. */
  src: operand.check(
    (src) => /^\w[\w.:-]*$/.test(idOf(src)),
    "must be an ID such as 'docker-ce', or the URL of a .repo file",
  ),
  /** Whether the `.repo` file should exist. */
  present: arg.boolean().default(true),
  /** The repository's URL. It is needed unless `src` is a URL. */
  baseurl: operand.optional(),
  /** A name for people to read; the ID by default. */
  description: operand.optional(),
  /** Whether the repository is used. */
  enabled: arg.boolean().default(true),
  /** Whether signatures are checked. */
  gpgcheck: arg.boolean().default(true),
  /** The URLs of the keys that sign its packages. */
  gpgkey: arg.list(operand).optional(),
};

type RepoArguments = OutputOf<typeof RPM_REPO>;

export function checkRpmRepo({
  src,
  present,
  baseurl,
  description,
  gpgkey,
  enabled,
  gpgcheck,
}: RepoArguments): string | undefined {
  if (!isUrl(src))
    return present && !baseurl ? '`baseurl` is needed, unless `src` is the URL of a .repo file.' : undefined;
  return baseurl || description || gpgkey || !enabled || !gpgcheck
    ? 'a .repo file from a URL is taken as it is. To write your own, give an ID as `src`, and `baseurl`.'
    : undefined;
}

export function ensureRepoFile(directory: string, repo: RepoArguments, more: Record<string, string> = {}): Plan {
  const id = idOf(repo.src);
  const dest = `${directory}/${id}.repo`;
  if (!repo.present) return file.plan({ path: dest, present: false });
  if (isUrl(repo.src)) return download.plan({ src: repo.src, dest, mode: '644' });
  const settings = {
    name: repo.description ?? id,
    baseurl: repo.baseurl,
    enabled: Number(repo.enabled),
    gpgcheck: Number(repo.gpgcheck),
    gpgkey: repo.gpgkey?.join(' '),
    ...more,
  };
  const lines = Object.entries(settings).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}\n`));
  return put.plan({ content: `[${id}]\n${lines.join('')}`, dest });
}

function idOf(src: string): string {
  return isUrl(src) ? src.replace(/[?#].*/, '').replace(/^.*\/|\.repo$/g, '') : src;
}
