import type { Settings } from '../model/arguments/global.ts';
import { type ShellCommand, sh } from '../model/commands/shell.ts';
import { printfWord } from '../text/printf.ts';
import { directoryWord } from '../text/quote.ts';

/** A command with its settings as one script, which `sh` can read from its stdin when no controller is there. */
export function storedScript(command: ShellCommand, settings: Settings): string {
  const { env = {}, chdir, shellExecutable = 'sh', timeout, successExitCodes = [0] } = settings;
  const { input, failedWhen } = command.options;
  const stdin = input instanceof Uint8Array ? input : settings.stdin;
  const limit = timeout ? sh`$(! command -v timeout >/dev/null || echo timeout ${Math.ceil(timeout)})` : [];
  // Another shell takes the script from its environment, since its arguments would show in the process list.
  const invocation =
    shellExecutable === 'sh' && !timeout
      ? sh`eval ${` ${command.script}`}`
      : sh`export _FIG_SCRIPT=${command.script}; exec ${limit} ${shellExecutable} -c 'eval "$_FIG_SCRIPT"'`;
  const steps = [
    ...(chdir === undefined ? [] : [sh`${changeDirectory(chdir)} || exit`]),
    ...Object.entries(env).map(([name, value]) => sh`export ${`${name}=${value}`}`),
    invocation,
  ];
  // Only the controller could ask a `failedWhen`.
  const successes = failedWhen ? '*' : ['none', ...successExitCodes].join(' | ');
  return sh`printf %b ${stdin ? sh.raw(printfWord(stdin)) : ''} | (
${sh.join(steps)}
)
code=$?; case $code in ${sh.raw(successes)}) exit 0 ;; 0) exit 1 ;; *) exit $code ;; esac`.script;
}

/** Has paths that are relative, or under `~`, mean to the journal's owner what they mean to a command of `user`'s. */
export function fromPlaceOf(user: string | undefined, { chdir }: Settings, command: ShellCommand): ShellCommand {
  return sh.join([
    ...(user && /^[\w.][\w.-]*$/.test(user) ? [sh`HOME=~${sh.raw(user)}`] : []),
    ...(chdir === undefined ? [] : [sh`${changeDirectory(chdir)} 2>/dev/null`]),
    command,
  ]);
}

function changeDirectory(path: string): ShellCommand {
  return sh.raw(`cd ${directoryWord(path)}`);
}
