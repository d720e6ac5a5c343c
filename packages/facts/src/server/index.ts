export { Command, Which } from './command.ts';
export { Home, Path, TmpDir, User } from './environment.ts';
export { OsRelease } from './os-release.ts';
export { Arch, Hostname, Kernel, KernelVersion, Os } from './uname.ts';
export { Groups, Users } from './users.ts';
