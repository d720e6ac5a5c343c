export type { AccountEffect, UserEntry } from './account-effects.ts';
export { type AccountTool, AccountTools, GroupAccount, HasPassword, UserAccount } from './accounts.ts';
export { BootId } from './boot.ts';
export { Succeeds } from './command.ts';
export { LoadableModules } from './kernel-modules.ts';
export { type Mount, unescapeMountField } from './mounts.ts';
export { shortIpv6 } from './ports.ts';
export { sysctlKey, sysctlPath, sysctlValue } from './sysctl.ts';
