import { maskSecrets } from '@fig-deploy/core';
import { apt, brew, dnf, npm, pip } from 'fig-deploy';
import { expect, test } from 'vitest';

test.each([
  [pip.packages, 'packages', 'app @ git+URL'],
  [pip.packages, 'extraInstallArgs', '--index-url=URL'],
  [npm.packages, 'packages', 'URL'],
  [apt.key, 'src', 'URL'],
  [apt.deb, 'src', 'URL'],
  [apt.repo, 'src', 'deb URL stable main'],
  [apt.repo, 'uris', 'URL'],
  [dnf.repo, 'baseurl', 'URL'],
  [brew.tap, 'url', 'URL'],
])('case %#: the password in a URL is masked', (operation, name, form) => {
  const password = crypto.randomUUID();
  operation.args[name].parse(form.replace('URL', `https://me:${password}@example.com/app`));
  expect(maskSecrets(password)).toBe('***');
});
