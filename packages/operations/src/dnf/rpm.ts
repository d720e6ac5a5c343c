import { operation } from '@fig-deploy/core';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { sourceSubject } from '../packaging/arguments.ts';
import { PACKAGE_FILE } from '../packaging/package-file.ts';
import { dnfRpm } from './manager.ts';

/**
 * Installs the package in an `.rpm` file, at exactly its version and with its dependencies, or removes it.
 *
 * @example
 * dnf.rpm({ src: 'https://example.com/agent-1.4.0-1.x86_64.rpm' });
 */
export const rpm = operation({
  name: 'dnf.rpm',
  args: { ...PACKAGE_FILE },
  touches: SYSTEM_WIDE,
  verify: true,
  subject: (args) => sourceSubject(args),
  plan: (args, context) => dnfRpm('dnf', args, context),
});
