import { operation } from '@fig-deploy/core';
import { dnfRpm } from '../dnf/manager.ts';
import { SYSTEM_WIDE } from '../packaging/areas.ts';
import { sourceSubject } from '../packaging/arguments.ts';
import { PACKAGE_FILE } from '../packaging/package-file.ts';

/**
 * Installs the package in an `.rpm` file, at exactly its version and with its dependencies, or removes it.
 *
 * @example
 * yum.rpm({ src: 'https://example.com/agent-1.4.0-1.x86_64.rpm' });
 */
export const rpm = operation({
  name: 'yum.rpm',
  args: { ...PACKAGE_FILE },
  touches: SYSTEM_WIDE,
  verify: true,
  subject: (args) => sourceSubject(args),
  plan: (args, context) => dnfRpm('yum', args, context),
});
