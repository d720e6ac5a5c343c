import type { OperationContext, OutputOf, Plan } from '@fig-deploy/core';
import { facts, rpmVersion } from '@fig-deploy/facts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import type { PackageManager } from '../packaging/manager.ts';
import { fetchPackage, type PACKAGE_FILE } from '../packaging/package-file.ts';
import { ARCHITECTURE } from './names.ts';

/** Installs or removes the package in an `.rpm` file. */
export async function* ensureRpmFile(
  context: OperationContext,
  args: OutputOf<typeof PACKAGE_FILE>,
  managerFor: (file: string) => PackageManager,
): Plan {
  const { path, info } = yield* fetchPackage(context, args, '.rpm', facts.rpm.RpmPackage);
  // A host may have one library for two architectures.
  const architecture = `.${info.architecture}`;
  const suffix = architecture !== '.noarch' && ARCHITECTURE.test(architecture) ? architecture : '';
  const spec = args.present ? `${info.name}=${rpmVersion(info)}${suffix}` : info.name + suffix;
  yield* ensurePackages(context, managerFor(path), { packages: [spec], present: args.present });
}
