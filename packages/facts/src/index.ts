export { ADMIN_PATH } from './admin-path.ts';
export * as facts from './modules.ts';
export type { Account, AccountEffect, Group } from './server/account-effects.ts';
export { type AccountTool, AccountTools, GroupAccount, HasPassword, UserAccount } from './server/accounts.ts';
export { Succeeds } from './server/command.ts';
