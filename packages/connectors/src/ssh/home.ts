import { homedir, userInfo } from 'node:os';

let account: { username: string; homedir: string; uid: number } | undefined;

/** The account on this machine. Like OpenSSH, it takes the home folder from the user database and not from HOME. */
export function localAccount(): { username: string; homedir: string; uid: number } {
  try {
    account ??= userInfo();
  } catch {
    // A container may run under a user id that has no entry.
    account = { username: process.env.USER ?? 'root', homedir: homedir(), uid: process.getuid?.() ?? 0 };
  }
  return account;
}

export function expandHome(path: string, home: string = localAccount().homedir): string {
  return path.replace(/^~(?=\/|$)/, () => home);
}
