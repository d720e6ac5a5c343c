import { maskSecrets } from '@fig-deploy/core';
import { KeySource } from '@fig-deploy/facts';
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

test("a key's URL is an argument of wget only without a password", () => {
  const script = (src) => String(KeySource.command({ src }));
  expect(script('https://example.com/key')).toContain('wget -q');
  expect(script('https://me:word@example.com/key')).not.toContain('wget -q');
});
