import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { sourceSubject } from '../packaging/arguments.ts';
import { PACKAGE_FILE } from '../packaging/package-file.ts';
import { ensureRpmFile } from '../rpm/ensure-file.ts';
import { zypperManager } from './manager.ts';

/**
 * Installs the package in an `.rpm` file, at exactly its version and with its dependencies, or removes it. As with
 * `rpm -i`, the file need not be signed.
 *
 * @example
 * zypper.rpm({ src: 'https://example.com/agent-1.4.0-1.x86_64.rpm' });
 */
export const rpm = operation({
  name: 'zypper.rpm',
  args: { ...PACKAGE_FILE },
  touches: SYSTEM_WIDE,
  verify: true,
  subject: (args) => sourceSubject(args),
  plan: (args, context) =>
    ensureRpmFile(context, args, (file) =>
      zypperManager(context, args.present, { install: { own: ['--allow-unsigned-rpm'] }, file }),
    ),
});
