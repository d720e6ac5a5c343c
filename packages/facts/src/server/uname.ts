import { type Fact, fact, sh } from '@fig-deploy/core';
import { partsOf } from '../tool-output.ts';

function uname(name: string, flag: string, constant = true): Fact<unknown, string> {
  return fact({
    name,
    constant,
    dependsOn: constant ? [] : ['kernel/sysctl/kernel/hostname'],
    command: () => sh`uname ${flag}`,
    process: ([line]) => partsOf(line, /^(.*)$/, 'uname').join(''),
  });
}

/** The name that the host's kernel has for it now. */
export const Hostname: Fact<unknown, string> = uname('server.Hostname', '-n', false);

/** The kernel's name, such as `Linux`, `FreeBSD` or `Darwin`. */
export const Kernel: Fact<unknown, string> = uname('server.Kernel', '-s');

/** The running kernel's release, such as `6.1.0-18-amd64`. */
export const KernelVersion: Fact<unknown, string> = uname('server.KernelVersion', '-r');

/** The operating system's name, such as `Linux`: the same as `Kernel`. For the distribution, see `LinuxDistribution`. */
export const Os: Fact<unknown, string> = uname('server.Os', '-s');

/** The machine's architecture as the kernel names it, such as `x86_64` or `aarch64`. */
export const Arch: Fact<unknown, string> = uname('server.Arch', '-m');
