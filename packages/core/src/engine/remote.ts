import { COMMAND_ARGUMENTS, mergeSettings, type Settings, splitArguments } from '../arguments/global.ts';
import { identityOf } from '../arguments/identity.ts';
import { type CommandResult, labelOf } from '../commands/command.ts';
import type { ShellCommand } from '../commands/shell.ts';
import type { RemoteCommand, RemoteResult } from '../connection/connection.ts';
import { CommandError, OperationError, TimeoutError } from '../errors.ts';
import type { FactRequest } from '../facts/request.ts';
import { maskSecrets } from '../text/secret.ts';
import type { HostRun } from './host-run.ts';
import { lineReporter, reportSink, reportSource } from './streams.ts';

const MAX_OUTPUT = 1024 * 1024;
const MAX_LABEL = 100;

/** The host changed between reading it and writing to it. */
export class StalePlanError extends OperationError {}

/** How a command that started has ended. */
export interface Verdict {
  readonly command: ShellCommand;
  readonly exitCode?: number;
  readonly stdout: string;
  readonly stderr: string;
  readonly truncated: boolean;
  readonly error?: Error;
}

/** Sends commands in one request, with facts for the operations that follow behind them. */
export async function runCommands(
  target: HostRun,
  settings: Settings,
  commands: readonly ShellCommand[],
  trailing: readonly FactRequest[],
): Promise<Verdict[]> {
  const connection = await target.connect();
  const prepared = commands.map((command) => prepare(target, settings, command));
  const facts = target.facts.trailing(trailing);
  const results = await target.disturb(() =>
    connection.run([...prepared.map(({ remote }) => remote), ...facts.commands]),
  );
  facts.accept(results.slice(commands.length));
  const verdicts: Verdict[] = [];
  for (const [at, { conclude }] of prepared.entries()) {
    const verdict = await conclude(results[at] ?? { status: 'skipped' });
    if (verdict) verdicts.push(verdict);
  }
  return verdicts;
}

function prepare(
  target: HostRun,
  outer: Settings,
  command: ShellCommand,
): { remote: RemoteCommand; conclude(result: RemoteResult): Promise<Verdict | undefined> } {
  const { input, output, failedWhen } = command.options;
  const settings = mergeSettings(outer, splitArguments('A command', command.options, COMMAND_ARGUMENTS).settings);
  const { engine, host } = target;
  const label = maskSecrets(labelOf(command));
  engine.emit({ type: 'commandStart', host, label, script: maskSecrets(command.script) });
  const lines = engine.options.streamOutput && !output ? lineReporter(target) : undefined;
  const remote: RemoteCommand = {
    script: command.script,
    identity: identityOf(settings),
    env: settings.env,
    chdir: settings.chdir,
    shellExecutable: settings.shellExecutable,
    stdin: input && !(input instanceof Uint8Array) ? reportSource(target, label, input) : (input ?? settings.stdin),
    stdoutTo: output && reportSink(target, label, output),
    timeout: settings.timeout,
    // A terminal would mangle a file's bytes.
    getPty: settings.getPty && !input && !output,
    successExitCodes: failedWhen ? undefined : (settings.successExitCodes ?? [0]),
    maxOutput: MAX_OUTPUT,
    onOutput: lines?.write,
  };
  const conclude = async (result: RemoteResult): Promise<Verdict | undefined> => {
    lines?.end();
    let verdict: Verdict | undefined;
    try {
      verdict = judge(command, remote, result);
    } finally {
      await output?.close(verdict !== undefined && !verdict.error);
    }
    return verdict;
  };
  return { remote, conclude };
}

function judge(command: ShellCommand, remote: RemoteCommand, result: RemoteResult): Verdict | undefined {
  if (result.status === 'skipped') return undefined;
  if (result.status === 'broken') return { command, stdout: '', stderr: '', truncated: false, error: result.error };
  const { truncated } = result;
  const captured = { command, truncated, stdout: decode(result.stdout), stderr: decode(result.stderr) };
  if (result.status === 'timeout') {
    return {
      ...captured,
      error: new TimeoutError(`${shortLabel(command)} was ended after its timeout of ${remote.timeout} s.`),
    };
  }
  const { exitCode } = result;
  const ended = { exitCode, stdout: captured.stdout, stderr: captured.stderr };
  const failed = command.options.failedWhen?.(ended) ?? !(remote.successExitCodes?.includes(exitCode) ?? true);
  return { ...captured, exitCode, error: failed ? errorFor(command, ended) : undefined };
}

function errorFor(command: ShellCommand, result: CommandResult): Error {
  const { staleExitCode, explain, failedWhen } = command.options;
  const { exitCode, stderr } = result;
  if (exitCode === staleExitCode) {
    return new StalePlanError(`${shortLabel(command)} was refused: something else changed it after it was read.`);
  }
  const lastLine = maskSecrets(stderr).trim().split('\n').at(-1)?.slice(0, 500);
  const how = failedWhen ? `failed its failedWhen, with exit code ${exitCode}` : `exited with code ${exitCode}`;
  return new CommandError(
    explain?.(result) ?? `${shortLabel(command)} ${how}${lastLine ? `: ${lastLine}` : '.'}`,
    exitCode,
  );
}

// Output that was cut starts at a whole line, so that it cannot start inside a secret or a character.
function decode(bytes: Buffer): string {
  return bytes.toString('utf8', bytes.length < MAX_OUTPUT ? 0 : bytes.subarray(0, 4096).indexOf('\n') + 1);
}

function shortLabel(command: ShellCommand): string {
  const text = maskSecrets(labelOf(command)).trim();
  if (command.options.label) return text;
  const [first = ''] = text.split('\n');
  return `\`${first.slice(0, MAX_LABEL)}${first === text && text.length <= MAX_LABEL ? '' : ' ...'}\``;
}
