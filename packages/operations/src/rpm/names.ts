import type { Host, OperationContext } from '@fig-deploy/core';
import { facts, RpmDatabase, type RpmEntry } from '@fig-deploy/facts';
import { type PackageManager, sameVersion, type Wanted } from '../packaging/manager.ts';
import { simulate } from '../packaging/simulate.ts';

export const ARCHITECTURE = /\.(noarch|x86_64(_v\d)?|i[3-6]86|aarch64|armv\w+|ppc64(le)?|s390x|riscv64)$/;

// Groups, modules, patterns, patches, files and URLs.
export const OPAQUE = /^@|^[a-z]{2,}:|\.rpm$/;

/** The installed packages that a name stands for. A virtual package is never taken as a reason to remove its provider. */
export async function resolveRpm(host: Host, { name, opaque }: Wanted, providers: boolean): Promise<RpmEntry[]> {
  const named = (await host.getFact(RpmDatabase)).filter((entry) => answersTo(entry, name));
  if (named.length > 0 || opaque || !providers) return named;
  return host.getFact(facts.rpm.RpmProviders, { capability: name });
}

/**
 * Rewrites packages to install in the terms that can be compared: `app-1.0`, where that is installed, as `app=1.0`.
 * Given a manager, a pattern of which some packages are installed gains the names of the others.
 */
export async function spellOut(
  context: OperationContext,
  packages: readonly string[],
  manager?: PackageManager,
): Promise<string[]> {
  const entries = await context.host.getFact(RpmDatabase);
  const spelled = packages.map(async (spec) => {
    if (OPAQUE.test(spec) || spec.includes('=')) return [spec];
    const matching = entries.filter((entry) => answersTo(entry, spec));
    const [first] = matching;
    if (first && spec.startsWith(`${first.name}-`) && !matching.some((entry) => isNamed(entry, spec)))
      return [`${first.name}=${spec.slice(first.name.length + 1)}`];
    if (!manager || !spec.includes('*')) return [spec];

    // Installing the pattern again would also upgrade the packages that are there.
    const simulation = await simulate(context, manager.simulate?.('install', [{ spec, name: spec }]));
    if (!first) return [spec];
    if (simulation?.refusal !== undefined)
      context.state.warn(`Cannot tell whether ${spec} stands for more packages: ${simulation.refusal}`, context.host);
    const pattern = spec.replace(ARCHITECTURE, '');
    const added = (simulation?.changes ?? []).filter(({ name, from, to }) => to && !from && sameVersion(name, pattern));
    const absent = added.filter(({ name }) => !matching.some((entry) => entry.name === name));
    return [spec, ...absent.map(({ name }) => name + spec.slice(pattern.length))];
  });
  return (await Promise.all(spelled)).flat();
}

function isNamed({ name, architecture }: RpmEntry, spec: string): boolean {
  return sameVersion(name, spec) || sameVersion(`${name}.${architecture}`, spec);
}

function answersTo({ name, epoch, version, release, architecture }: RpmEntry, spec: string): boolean {
  const glob = spec.includes('*');
  if (!glob && !spec.startsWith(name)) return false;
  const versions = [version, `${epoch}:${version}`].flatMap((text) => [`-${text}`, `-${text}-${release}`]);
  const forms = ['', ...versions].flatMap((text) => [name + text, `${name}${text}.${architecture}`]);
  // `app-*` means other packages, not the versions of `app`.
  return forms.some((form) => sameVersion(form, spec)) && (!glob || spec !== `${name}-*`);
}
