import { type CallContext, call, type Host, type Plan, type State, sh } from '@fig-deploy/core';
import { ShellOwners, type UserEntry } from '@fig-deploy/facts';

/** Whether shells of this run may be working as the user, with the groups that the user had when they started. */
export async function hasShells(host: Host, { uid }: UserEntry): Promise<boolean> {
  return uid !== undefined && uid !== 0 && (await host.getFact(ShellOwners)).includes(uid);
}

/** Connects anew, so that what follows has the groups that a user has just joined. */
export async function* logInAgain(
  { host, state }: { host: Host; state: State },
  user: string,
  { joined, left }: { joined: readonly string[]; left: readonly string[] },
): Plan {
  const warning = `Commands that run as ${user} lack the group ${joined.join(', ')} until the next login.`;
  // A new login might lose sudo, or be refused, half-way through the deploy.
  if (left.length > 0) return state.warn(`${warning} This run makes none, as ${user} leaves ${left.join(', ')}.`, host);

  async function logIn({ reconnect, run }: CallContext): Promise<void> {
    await reconnect();
    // This machine, and a connection that another ssh shares, keep their login.
    const { stdout } = await run(sh`id -un; id -Gn; :`.with({ sudo: false, doas: false, successExitCodes: [0] }));
    const [name, groups] = stdout.split(/\r?\n/);
    if (name === user && !joined.every((group) => ` ${groups} `.includes(` ${group} `))) state.warn(warning, host);
  }
  yield call(logIn, {
    label: `log in again, for the new groups of ${user}`,
    changedWhen: false,
    // What the user may read and write changes.
    touches: ['/'],
    terms: () => [],
  });
}
