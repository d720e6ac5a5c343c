import { ArgumentError, arg, GLOBAL_ARGUMENTS, type GlobalArguments, isPlainObject } from '@fig-deploy/core';
import { isReleaseName, pathArg } from '@fig-deploy/facts';

export const versionArg = arg
  .name()
  .check(isReleaseName, 'must be a name for a folder: without "/", and not starting with "." or "-"');

/** What both `deploy` and `rollback` take. */
export const SWITCH = {
  path: pathArg(),
  check: arg.function<() => unknown>().optional(),
};

export interface SwitchArguments extends Omit<GlobalArguments, 'delegateTo'> {
  /** The folder that holds `releases/`, `shared/` and the link `current`. */
  readonly path: string;
  /** Calls the operations that tell whether the release works. They run once it is live and its handlers have run. */
  readonly check?: () => unknown;
}

/** `notify` is about the switch alone, and the other global arguments about every step. */
export function splitGlobals(
  owner: string,
  input: unknown,
): Pick<GlobalArguments, 'name' | 'notify'> & { globals: GlobalArguments; own: Record<string, unknown> } {
  if (!isPlainObject(input))
    throw new ArgumentError(`${owner} takes its arguments as an object: ${owner}({ path, ... }).`);
  const pick = (global: boolean): Record<string, unknown> =>
    Object.fromEntries(Object.entries(input).filter(([key]) => Object.hasOwn(GLOBAL_ARGUMENTS, key) === global));
  const { name, notify, ...globals }: GlobalArguments = pick(true);
  return { name, notify, globals, own: pick(false) };
}
