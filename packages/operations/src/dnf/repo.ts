import { operation } from '@fig-deploy/core';
import { sourceSubject } from '../packaging/arguments.ts';
import { checkRpmRepo, ensureRepoFile, RPM_REPO } from '../rpm/repo-file.ts';

/**
 * Adds, changes or removes a repository's file in `/etc/yum.repos.d`.
 *
 * @example
 * dnf.repo({ src: 'example', baseurl: 'https://example.com/el/$releasever', gpgkey: 'https://example.com/key.asc' });
 */
export const repo = operation({
  name: 'dnf.repo',
  args: { ...RPM_REPO },
  touches: ['/etc/yum.repos.d'],
  verify: true,
  subject: (args) => sourceSubject(args),
  check: checkRpmRepo,
  plan: (args) => ensureRepoFile('/etc/yum.repos.d', args),
});
