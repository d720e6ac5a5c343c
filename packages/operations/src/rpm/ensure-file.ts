import type { OperationContext, OutputOf, Plan, ShellCommand } from '@fig-deploy/core';
import { facts, rpmVersion } from '@fig-deploy/facts';
import { ensurePackages } from '../packaging/ensure-packages.ts';
import type { PackageManager } from '../packaging/manager.ts';
import { fetchPackage, type PACKAGE_FILE } from '../packaging/package-file.ts';

/** Installs or removes the package in an `.rpm` file. */
export async function* ensureRpmFile(
  context: OperationContext,
  args: OutputOf<typeof PACKAGE_FILE>,
  manager: PackageManager,
  install: (path: string) => ShellCommand,
): Plan {
  const { path, info } = yield* fetchPackage(context, args, '.rpm', facts.rpm.RpmPackage);
  const spec = args.present ? `${info.name}=${rpmVersion(info)}` : info.name;
  yield* ensurePackages(
    context.host,
    { ...manager, install: () => install(path) },
    { packages: [spec], present: args.present },
  );
}
