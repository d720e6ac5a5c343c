import { splitLines } from '@fig-deploy/core';
import {
  ApkTrial,
  AptTrial,
  BrewTrial,
  DebDatabase,
  DnfAutomatic,
  DnfTrial,
  facts,
  GemTrial,
  NpmTrial,
  PacmanTrial,
  PkgDatabase,
  RpmDatabase,
  ZypperTrial,
} from '@fig-deploy/facts';
import { describe, expect, test } from 'vitest';
import { repositoryOptions } from '../../src/dnf/options.ts';

const read = (fact, text, { stderr = '', exitCode = 0 } = {}) =>
  fact.process(splitLines(text), { stdout: Buffer.from(text), stderr, exitCode, args: { words: [] } });

describe('real output', () => {
  test("dnf 5's table", () => {
    const table = `Package           Arch   Version Repository      Size
Upgrading:
 e-up             noarch 0:2-1   one          0.0   B
   replacing e-up noarch 0:1-1   one          0.0   B
Skipping packages with broken dependencies:
 e-stuck          noarch 2-1     one          0.0   B

Transaction Summary:
 Upgrading:          1 package
 Replacing:          1 package
 Skipping:           1 package
`;
    const stderr = `Repositories loaded.
Problem: cannot install the best update candidate for package e-stuck-1-1.noarch
  - nothing provides e-missing needed by e-stuck-2-1.noarch from one

Operation aborted by the user.
`;
    expect(read(DnfTrial, table, { stderr, exitCode: 1 })).toMatchObject({
      changes: [{ name: 'e-up', from: '1-1', to: '2-1' }],
      warnings: [expect.stringContaining('nothing provides e-missing')],
    });
  });

  test("dnf 5's updates and reasons", () => {
    expect(
      read(facts.dnf.DnfUpdates, 'Upgrades\ne-stuck.noarch 2-1 one\ne-up.noarch    2-1 one\n', { exitCode: 100 }),
    ).toEqual([
      { name: 'e-stuck', to: '2-1' },
      { name: 'e-up', to: '2-1' },
    ]);
    const reasons =
      'version = "1.0"\n\n[packages]\n"e-app.noarch" = {reason = "User"}\n"e-lib.noarch" = {reason = "Dependency"}\n';
    expect(read(DnfAutomatic, `dnf5\n${reasons}`)).toEqual({ verb: 'user', names: ['e-lib'] });
  });

  test("npm 11's report, without its paths", () => {
    const [from, to] = ['1.0.0', '2.0.0'].map((version) => ({ name: 'app', version }));
    const report = {
      add: [],
      added: 0,
      audited: 0,
      change: [{ from, to }],
      changed: 1,
      funding: 0,
      remove: [],
      removed: 0,
    };
    expect(read(NpmTrial, `change app 1.0.0 => 2.0.0\n${JSON.stringify(report, null, 2)}\n`).changes).toEqual([
      { name: 'app', from: '1.0.0', to: '2.0.0' },
    ]);
  });
});

describe('model-written output', () => {
  test("yum 3's table, with a row that is too wide", () => {
    const table = `Dependencies Resolved

================================================================================
 Package            Arch        Version             Repository           Size
================================================================================
Updating:
 app                x86_64      1:2.0-1.el7         updates              5.4 k
     replacing  old.noarch 1.0-1
Installing for dependencies:
 a-library-with-a-long-name
                    noarch      1.0-1.el7           base                  12 M

Transaction Summary
Exiting on user command
`;
    expect(read(DnfTrial, table, { exitCode: 1 }).changes).toMatchObject([
      { name: 'app', to: '1:2.0-1.el7' },
      { name: 'old', from: '1.0-1' },
      { name: 'a-library-with-a-long-name', to: '1.0-1.el7' },
    ]);
  });

  test("apt's steps, where a package breaks another for a moment", () => {
    const steps =
      'Remv a [1] [b:amd64 ]\nInst b [1] (2 Debian:12.8/stable [amd64]) []\nInst a (2 Debian:12.8/stable [amd64]) [c:amd64 ]\nConf a (2 Debian:12.8/stable [amd64])\n';
    expect(read(AptTrial, steps).changes).toEqual([
      { name: 'a', from: '1', to: '2' },
      { name: 'b', from: '1', to: '2' },
    ]);
  });

  test("Homebrew's dependencies", () => {
    const text = '==> Would install 1 formula:\nwget\n==> Would install 2 dependencies for wget:\nlibidn2 openssl@3\n';
    expect(read(BrewTrial, text).changes.map(({ name }) => name)).toEqual(['wget', 'libidn2', 'openssl@3']);
  });
});

test.each(
  [
    DebDatabase,
    RpmDatabase,
    PkgDatabase,
    DnfAutomatic,
    AptTrial,
    ApkTrial,
    BrewTrial,
    DnfTrial,
    GemTrial,
    NpmTrial,
    PacmanTrial,
    ZypperTrial,
    facts.apk.ApkPackages,
    facts.apt.AptListsAge,
    facts.brew.BrewTaps,
    facts.cargo.CargoPackages,
    facts.deb.DebArch,
    facts.deb.DebPackage,
    facts.flatpak.FlatpakPackages,
    facts.gem.GemPackages,
    facts.gem.GemUpdates,
    facts.npm.NpmPackages,
    facts.pacman.PacmanPackages,
    facts.pacman.PacmanUpdates,
    facts.pip.PipPackages,
    facts.rpm.RpmPackage,
    facts.snap.SnapPackages,
    facts.zypper.ZypperUpdates,
  ].map((fact) => [fact.name, fact]),
)('%s quotes a line that it does not understand', (_, fact) => {
  expect(() => read(fact, 'something else entirely came out\n')).toThrow('something else entirely came out');
});

test('dnf has updates, in a form that is not understood', () => {
  expect(() => read(facts.dnf.DnfUpdates, 'app | 2.0 | updates\n', { exitCode: 100 })).toThrow('app | 2.0');
});

test("dnf's options for repositories are found as one word or two", () => {
  const kept = ['--enablerepo', 'extra', '--disablerepo=base', '-x', 'kernel*'];
  expect(repositoryOptions(['--allowerasing', ...kept, '--nobest'])).toEqual(kept);
});
