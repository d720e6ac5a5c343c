import { type OperationContext, sh } from '@fig-deploy/core';
import { ApkProvided, ApkTrial, ApkWorld, facts } from '@fig-deploy/facts';
import { names, type PackageManager, type Verb, type Wanted } from '../packaging/manager.ts';
import { apk } from './program.ts';

interface Dependency {
  readonly name: string;
  /** With its `@`. */
  readonly tag: string;
  /** With its operator. */
  readonly constraint: string;
}

export function apkManager({ host, state }: OperationContext, present: boolean): PackageManager {
  let world: Dependency[] = [];
  async function recorded(name: string): Promise<Dependency | undefined> {
    world = (await host.getFact(ApkWorld)).map(split);
    return world.find((entry) => entry.name === name);
  }
  // `apk add` replaces the package's entry in the world, and would drop its tag.
  function withTag({ spec, opaque }: Wanted): string {
    const { name, tag, constraint } = split(spec);
    return opaque || tag ? spec : name + (world.find((entry) => entry.name === name)?.tag ?? '') + constraint;
  }
  const words = (verb: Verb, wanted: readonly Wanted[]): string[] =>
    verb === 'remove'
      ? ['del', ...names(wanted)]
      : ['add', ...(verb === 'upgrade' ? ['--upgrade'] : []), ...wanted.map(withTag)];

  return {
    scope: 'apk',
    listing: apk(['info', '-v']),
    parse(spec) {
      if (spec.endsWith('.apk') && present) return { name: spec, opaque: true };
      if (spec.endsWith('.apk')) state.warn(`${spec} is not removed. Give the package's name, not its file.`, host);
      const { name, constraint } = split(spec);
      return { name, version: constraint.replace(/^=(?=\d)/, '') || undefined };
    },
    async installed(wanted) {
      const real = await host.getFact(facts.apk.ApkPackages);
      const others = names(wanted.filter(({ opaque }) => present && !opaque)).filter(
        (name) => !Object.hasOwn(real, name),
      );
      const provided = await Promise.all(others.map((name) => host.getFact(ApkProvided, { package: name })));
      return {
        ...real,
        ...Object.fromEntries(others.filter((_, at) => provided[at]).map((name) => [name, ['provided']])),
      };
    },
    async satisfies(installed, wanted, { name }) {
      const exact = /^\d/.test(wanted);
      if (exact && installed !== 'provided') return false;
      // apk can judge only the version that is installed.
      const real = (await host.getFact(facts.apk.ApkPackages))[name];
      if (installed !== 'provided' && !real?.includes(installed)) return undefined;
      return host.getFact(ApkProvided, { package: `${name}${exact ? '=' : ''}${wanted}` });
    },
    async holds({ spec, opaque }) {
      const { name, tag, constraint } = split(spec);
      // The check after an install needs the verdict on a range.
      const isRange = !opaque && /^=?[<>~]/.test(constraint);
      const [entry] = await Promise.all([
        recorded(name),
        isRange && host.getFact(ApkProvided, { package: name + constraint }),
      ]);
      return !!opaque || !tag || entry?.tag === tag;
    },
    marks: {
      async isAutomatic({ spec, opaque }) {
        const { name, constraint } = split(spec);
        const entry = await recorded(name);
        // Without a constraint in the world, the next upgrade would leave the declared version behind.
        return !opaque && (!entry || (!!constraint && !entry.constraint));
      },
      markWanted: (wanted) => apk(words('install', wanted)),
      byInstalling: true,
    },
    outdated: () => host.getFact(facts.apk.ApkUpdates),
    async simulate(verb, wanted) {
      const simulation = await host.getFact(ApkTrial, { words: words(verb, wanted) });
      return { ...simulation, records: verb === 'install' && wanted.some(({ opaque }) => !opaque) };
    },
    install: (wanted) => apk(words('install', wanted)),
    upgrade: (wanted) => apk(words('upgrade', wanted)),
    // `apk del` succeeds even where it keeps a package for the sake of another.
    remove: (wanted) => sh`${apk(words('remove', wanted))} || exit
      kept=$(apk info -e ${names(wanted)})
      [ -z "$kept" ] || { echo Other packages still need $kept. >&2; exit 1; }`,
  };
}

function split(text: string): Dependency {
  const [, name = text, tag = '', constraint = ''] = /^([^@=<>~]+)(@[^=<>~]+)?(.*)$/.exec(text) ?? [];
  return { name, tag, constraint };
}
