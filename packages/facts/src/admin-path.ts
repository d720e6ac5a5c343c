import { sh } from '@fig-deploy/core';

/** Starts a script that runs administrators' programs, which the PATH of a plain user or of `su` leaves out. */
export const ADMIN_PATH = sh`PATH=$PATH:/usr/local/sbin:/usr/sbin:/sbin;`;
