import { operation } from '@fig-deploy/core';
import { operand, sourceSubject } from '../packaging/arguments.ts';
import { checkRpmRepo, ensureRepoFile, RPM_REPO } from '../rpm/repo-file.ts';

/**
 * Adds, changes or removes a repository's file in `/etc/zypp/repos.d`. zypper refreshes the repository by itself.
 *
 * @example
 * zypper.repo({ src: 'example', baseurl: 'https://example.com/suse', gpgkey: 'https://example.com/key.asc' });
 */
export const repo = operation({
  name: 'zypper.repo',
  args: {
    ...RPM_REPO,
    /** The kind of metadata that the repository has. A file from a URL says so itself. */
    type: operand.default('rpm-md'),
  },
  touches: ['/etc/zypp/repos.d'],
  verify: true,
  subject: (args) => sourceSubject(args),
  check: (args) => checkRpmRepo(args),
  plan: (args) => ensureRepoFile('/etc/zypp/repos.d', args, { type: args.type, autorefresh: '1' }),
});
