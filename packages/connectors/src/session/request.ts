import { posix } from 'node:path';
import { ArgumentError, directoryWord, isVariableName, printfWord, quote, type RemoteCommand } from '@fig-deploy/core';
import { randomToken } from './frames.ts';

const LARGEST_INLINE_STDIN = 128 * 1024;
// Every system's pipes hold this much.
const PIPE_CAPACITY = 4096;
const MAY_START_DAEMON = /(?<![&<>|])&(?![&>])|\b(nohup|setsid|daemon)\s/;

/** A command, with the shell text that runs it and reports on it. */
export interface Step {
  readonly command: RemoteCommand;
  /** In the frames of this step only, and out of the command's own sight. */
  readonly key: string;
  /** In the environment of everything that a command with a timeout starts. */
  readonly marker: string;
  readonly text: string;
}

/** Whether the command's stdin follows the request as raw bytes, rather than travelling inside it. */
export function streamsStdin({ stdin }: RemoteCommand): boolean {
  return stdin !== undefined && !(stdin instanceof Uint8Array && stdin.length <= LARGEST_INLINE_STDIN);
}

export function isTransfer(command: RemoteCommand): boolean {
  return streamsStdin(command) || command.stdoutTo !== undefined;
}

export function needsOwnPipe(command: RemoteCommand): boolean {
  return isTransfer(command) || command.getPty === true;
}

/** One compound command, so that a request that is cut short on its way is a syntax error and runs nothing. */
export function requestText(steps: readonly Step[]): string {
  return `{ _fig_begin\n${steps.map(({ text }) => text).join('\n')}\n}\n`;
}

/** Throws for a command that no shell could run. */
export function toStep(command: RemoteCommand): Step {
  const key = randomToken();
  const marker = command.timeout ? `FIG_DEPLOY_COMMAND=${randomToken()}` : '';
  const directory = command.chdir === undefined ? undefined : directoryWord(command.chdir);
  const body = [
    (command.timeout || command.stopAtLimit || isTransfer(command)) && `_fig_start ${key}`,
    directory && `cd ${directory} || exit 126`,
    ...Object.entries(command.env ?? {}).map(exportVariable),
    marker && `export ${marker}`,
    invocation(command),
  ];
  const subshell = withStdin(command, `( ${body.filter(Boolean).join('; ')} ) 2>&9 9>&-`);
  const branches = [
    !command.runsAfterFailure && `[ -z "$_fig_ok" ]; then _fig_frame '${key} skipped'`,
    directory && `[ ! -d ${directory} ] || [ ! -x ${directory} ]; then _fig_ok=; _fig_frame '${key} chdir'`,
    `:; then ${subshell}; ${report(command, key)}`,
  ];
  const text = `if ${branches.filter(Boolean).join('\nelif ')}\nfi`;
  // On a pipe of its own, whatever the command has left unread must never be read as shell text.
  return { command, key, marker, text: needsOwnPipe(command) ? `${text}; exit` : text };
}

function report(command: RemoteCommand, key: string): string {
  if (needsOwnPipe(command)) return `_fig_frame "${key} exit $?"`;
  const successes = command.successExitCodes ? quote(['none', ...command.successExitCodes].join(' ')) : "''";
  return `_fig_end ${key} $? ${successes} ${MAY_START_DAEMON.test(command.script) ? 'maybe' : "''"}`;
}

function exportVariable([name, value]: [string, string]): string {
  if (!isVariableName(name)) {
    throw new ArgumentError(`env: ${JSON.stringify(name)} is not a variable name. Use letters, digits and _.`);
  }
  return `export ${name}=${quote(value)}`;
}

// Another shell takes the script from its environment, since its arguments would show in the process list.
function invocation({ script, shellExecutable = 'sh' }: RemoteCommand): string {
  // The space keeps a leading `-` from being read as an option.
  if (shellExecutable === 'sh') return `eval ${quote(` ${script}`)}`;
  const name = posix.basename(shellExecutable);
  const csh = name.endsWith('csh');
  const forget = csh ? 'unsetenv' : name === 'fish' ? 'set -e' : 'unset';
  const loader = csh ? 'eval $_FIG_SCRIPT:q' : 'eval "$_FIG_SCRIPT"';
  const program = quote(shellExecutable.startsWith('-') ? `./${shellExecutable}` : shellExecutable);
  return `export _FIG_SCRIPT=${quote(`${forget} _FIG_SCRIPT; ${script}`)}; exec ${program} -c ${quote(loader)}`;
}

function withStdin(command: RemoteCommand, subshell: string): string {
  const { stdin } = command;
  if (streamsStdin(command)) return subshell;
  // In this mode a read from the terminal gives end-of-file at once.
  const terminal = command.getPty && !isTransfer(command) ? 'stty min 0 time 0; ' : '';
  if (!(stdin instanceof Uint8Array) || stdin.length === 0)
    return terminal + subshell + (terminal ? '' : ' </dev/null');
  const put = `_fig_put ${printfWord(stdin)}`;
  // In the background, or a daemon that holds stdin without reading it would keep the shell waiting.
  return `${terminal}${stdin.length > PIPE_CAPACITY ? `{ ${put} & }` : put} | ${subshell}`;
}
