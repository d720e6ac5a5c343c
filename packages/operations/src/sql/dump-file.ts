import { arg } from '@fig-deploy/core';

/** Where a dump goes. */
export const DUMP_FILE = {
  /** The file to write on the host. If the dump fails, an older file stays as it was. */
  dest: arg.name(),
  /** The file's mode. */
  mode: arg.mode().default('600'),
};
