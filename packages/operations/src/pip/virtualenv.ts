import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import { facts, pathWord } from '@fig-deploy/facts';
import { directory } from '../files/directory.ts';
import { flags } from '../flags.ts';
import { operand } from '../packaging/arguments.ts';

export const ENVIRONMENT_OPTIONS = {
  /** The Python to use, such as `python3.12`. Like the next two, it is used to create the environment; an existing one that differs is a warning. */
  python: operand.optional(),
  /** Let the environment see the system's packages. */
  sitePackages: arg.boolean().default(false),
  /** Copy Python's files rather than link to them. */
  alwaysCopy: arg.boolean().default(false),
};

export const ENVIRONMENT = {
  /** The environment's folder. */
  path: arg.name(),
  ...ENVIRONMENT_OPTIONS,
  /** Whether it should exist. A folder that is not a virtual environment is never removed. */
  present: arg.boolean().default(true),
};

/**
 * Creates or removes a Python virtual environment with the `virtualenv` program.
 *
 * @sampleOnly The `virtualenv` program, which no test host has. `venv` is tested for real.
 * @example
 * pip.virtualenv({ path: '/srv/app/env', python: 'python3.12' });
 */
export const virtualenv = operation({
  name: 'pip.virtualenv',
  args: {
    ...ENVIRONMENT,
    /** Use Python's own `venv` module instead, as `pip.venv` does. */
    venv: arg.boolean().default(false),
  },
  touches: ({ path }) => [path],
  verify: true,
  async *plan({ path, python, sitePackages, alwaysCopy, present, venv }, { host, state }) {
    // Both tools write `activate` last, so an environment whose creation failed does not count.
    const [ready, folder, interpreter, config] = await Promise.all([
      host.getFact(facts.files.Stat, { path: `${path}/bin/activate` }),
      host.getFact(facts.files.Stat, { path }),
      host.getFact(facts.files.Stat, { path: `${path}/bin/python` }),
      host.getFact(facts.files.FileContents, { path: `${path}/pyvenv.cfg` }),
    ]);
    if (!present) {
      if (folder && !ready && config === null)
        throw new OperationError(`${path} is not a virtual environment, so it is left alone.`);
      return yield* directory.plan({ path, present: false });
    }
    if (ready) {
      const has = /^version(?:_info)? *= *(\d+\.\d+)/m.exec(config ?? '')?.[1];
      const wants = /python(\d+\.\d+)$/.exec(python ?? '')?.[1];
      const differences = [
        has && wants && has !== wants && `has Python ${has}, not ${wants}`,
        sitePackages &&
          /^include-system-site-packages *= *false/im.test(config ?? '') &&
          "does not see the system's packages",
        alwaysCopy && interpreter?.type === 'link' && "links to Python's files",
      ].filter(Boolean);
      if (differences.length > 0)
        state.warn(`The environment ${path} ${differences.join(', and ')}. Remove it to have it made anew.`, host);
      return host.noop(`${path} exists`);
    }
    const program = venv ? [python ?? 'python3', '-m', 'venv'] : ['virtualenv', ...flags({ '--python': python })];
    const options = flags({ '--system-site-packages': sitePackages, '--copies': alwaysCopy });
    yield sh`${program} ${options} ${pathWord(path)}`.with({ label: `create the environment ${path}` });
  },
});
