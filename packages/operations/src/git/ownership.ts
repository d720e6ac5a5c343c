import { type Host, OperationError, type OutputOf, type ShellCommand, sh } from '@fig-deploy/core';
import { type Checkout, facts, fileEffects, pathWord } from '@fig-deploy/facts';
import { accountName } from '../server/accounts/arguments.ts';
import { asAdmin } from '../server/admin-command.ts';

export const OWNER = {
  /** The user that the files belong to. Without it, an existing repository keeps its owner. */
  user: accountName.optional(),
  /** The group that the files belong to. */
  group: accountName.optional(),
};

export type Owner = OutputOf<typeof OWNER>;

// Settings by which a repository makes git run a program, read other settings, or write elsewhere.
const POWERFUL =
  /^(core\.(sshcommand|gitproxy|askpass|alternaterefscommand|worktree)|(filter|include|includeif|protocol|gpg|hook)\..*|credential\.(.*\.)?helper|merge\..*\.driver|diff\.(.*\.)?(command|textconv|external)|remote\..*\.(uploadpack|vcs)|http\.(.*\.)?cookiefile)$/;

/** Keeps the owner of a repository from having their programs run by the user that deploys. */
export function requireHarmless({ place, settingNames, config }: Checkout): void {
  if (place.owner === undefined || place.owner === 0) return;
  const found =
    settingNames.find((name) => POWERFUL.test(name)) ??
    [...config].find(([name, value]) => /^submodule\..*\.update$/.test(name) && value.startsWith('!'))?.[0];
  if (!found) return;
  throw new OperationError(
    `${place.repo} belongs to another user and sets ${found}, which would act with your privileges. Run this as the owner, with \`sudoUser\`, or remove that setting.`,
  );
}

/** The command that gives a whole tree to the owner, if its top directory is somebody else's. */
export async function mendOwner(host: Host, path: string, { user, group }: Owner): Promise<ShellCommand[]> {
  if (user === undefined && group === undefined) return [];
  const top = await host.getFact(facts.files.Stat, { path, follow: true });
  const differs = (wanted: string | undefined, name?: string, id?: number): boolean =>
    wanted !== undefined && wanted !== name && wanted !== String(id);
  const isWrong = differs(user, top?.user, top?.uid) || differs(group, top?.group, top?.gid);
  return isWrong ? [giveTree(path, { user, group })] : [];
}

export function giveTree(path: string, owner: Owner): ShellCommand {
  return asAdmin(sh`cd ${pathWord(path)} && chown -hR ${chownWord(owner)} .`, {
    label: `give ${path} to ${chownWord(owner)}`,
    effects: [fileEffects.unknown(path, 'its owner is still to be changed')],
  });
}

/**
 * Runs `script` inside a repository, and then, even if it failed, gives what root has just written there to the owner
 * and group of the repository's directory. Other files, such as uploads or a root-owned settings file, keep theirs.
 */
export function keepingOwner(script: ShellCommand): ShellCommand {
  // File times are coarse, so the script starts only once the clock is past the mark as find sees it.
  return sh`owner=$(ls -nd . | { read -r _ _ uid gid _; echo "$uid:$gid"; })
if [ "$owner" = 0:0 ] || [ "$(id -u)" != 0 ]; then (${script}); exit; fi
marks=$(mktemp -d) && : >"$marks/start" || exit
trap 'rm -r "$marks"' EXIT
while touch "$marks/now" && later=$(find "$marks/now" -newer "$marks/start") && [ ! "$later" ]; do :; done
(${script}); status=$?
shared=$(git rev-parse --git-common-dir) || exit
set -- .; [ -d .git ] || [ -O "$shared" ] || set -- . "$shared"
find "$@" -user 0 -newer "$marks/start" -exec chown -h "$owner" {} + || exit
exit $status`;
}

function chownWord({ user = '', group }: Owner): string {
  return group ? `${user}:${group}` : user;
}
