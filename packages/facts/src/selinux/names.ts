import { arg } from '@fig-deploy/core';

export const selinuxName = arg.string().check((name) => /^[a-z][\w.-]*$/i.test(name), 'must be a name from the policy');

/** Packages bring the tools, and modules of the policy. */
export const SELINUX_AREAS = ['selinux', 'packages'];
