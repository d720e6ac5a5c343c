import { posix } from 'node:path';
import { arg, fact, isPlainObject, sh } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';
import { type PlistValue, parsePlist } from './plist.ts';

export const DEFAULTS_DOMAIN = {
  /** Such as `com.apple.dock`, or the path of a property list. */
  domain: arg
    .name()
    .check((domain) => !domain.startsWith('-'), "must be a domain such as 'com.apple.dock' or 'NSGlobalDomain'")
    .default('NSGlobalDomain'),
  /** Use the preferences that apply to this machine only (`defaults -currentHost`). */
  currentHost: arg.boolean().default(false),
};

/** Where a domain's file may be. */
export function preferenceFolders(domain: string): string[] {
  return domain.startsWith('/') ? [posix.dirname(domain)] : ['/Users', '/var/root', '/Library/Preferences'];
}

/**
 * All of the preferences in one macOS domain.
 *
 * @sampleOnly The test hosts do not run macOS.
 */
export const Defaults = fact({
  name: 'macos.Defaults',
  args: { ...DEFAULTS_DOMAIN },
  requiresCommand: 'defaults',
  dependsOn: ({ domain }) => preferenceFolders(domain),
  command: ({ domain, currentHost }) => sh`defaults ${currentHost ? ['-currentHost'] : []} export ${domain} -`,
  process([first], { stdout }): Record<string, PlistValue> {
    const value = first === undefined ? {} : parsePlist(stdout.toString());
    if (!isPlainObject(value)) throw unknownLine('defaults export', first);
    return value as Record<string, PlistValue>;
  },
});
