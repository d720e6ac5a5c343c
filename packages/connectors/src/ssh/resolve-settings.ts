import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { type ConnectContext, ConnectionError } from '@fig-deploy/core';
import pLimit from 'p-limit';
import { spawnError } from '../spawn-pipe.ts';
import { ConfigOutline, isIndividualOption } from './config-outline.ts';
import { addressArguments, type Destination, optionArguments } from './destination.ts';
import { type OptionValues, Settings } from './settings.ts';

/** Applies the user's OpenSSH configuration, with one `ssh -G` for all the hosts that it treats alike. */
export async function resolveSettings(destination: Destination, context: ConnectContext): Promise<Settings> {
  const { host, configFile, options } = destination;
  const outline = context.shared(`ssh:outline:${configFile}`, () => new ConfigOutline(configFile));
  const individual = options.some(([name, value]) => isIndividualOption(name.toLowerCase(), value));
  const blocks = individual ? 'individual' : outline.classify(host);
  const configured = blocks === 'individual' || blocks.length > 0;
  if (!configured && options.length === 0) return new Settings(destination, new Map());

  const args = optionArguments(destination);
  if (blocks !== 'individual') {
    const key = `ssh:config:${JSON.stringify([blocks, args])}`;
    const values = await context.shared(key, async () => {
      const common = await query([...args, '--', host], context);
      if (!common || hasSharedConnections(common)) return undefined;
      common.delete('hostname');
      common.delete('controlpath');
      return common;
    });
    if (values) return new Settings(destination, values);
  }
  const values = await query([...args, ...addressArguments(destination)], context);
  if (!values && configured) {
    context.shared('ssh:warned-of-no-ssh', () =>
      context.warn('The SSH configuration files are ignored, because this machine has no ssh command to read them.'),
    );
  }
  return new Settings(destination, values ?? collect(options));
}

/** Gives `undefined` where there is no `ssh`. */
function query(args: string[], context: ConnectContext): Promise<Map<string, string[]> | undefined> {
  const limit = context.shared('ssh:config-queries', () => pLimit(availableParallelism() * 2));
  return limit(async () => {
    const printed = await promisify(execFile)('ssh', ['-G', '-T', ...args]).catch(
      (error: NodeJS.ErrnoException & { stderr?: string }) => {
        if (error.code === 'ENOENT') return undefined;
        if (!error.stderr) throw spawnError('ssh', error);
        throw new ConnectionError(`ssh cannot read its configuration: ${error.stderr.trim()}`);
      },
    );
    return printed && parseOptions(printed.stdout);
  });
}

function parseOptions(output: string): Map<string, string[]> {
  const values = collect([...output.matchAll(/^(\S+) (.*)$/gm)].map(([, name = '', value = '']) => [name, value]));
  // To go on would reach the bare name, on port 22 and with no jump host.
  if (!values.has('hostname')) {
    throw new ConnectionError(`ssh -G did not print a configuration, but ${JSON.stringify(output.split('\n')[0])}.`);
  }
  return values;
}

function collect(options: Destination['options']): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const [name, value] of options)
    values.set(name.toLowerCase(), [...(values.get(name.toLowerCase()) ?? []), value]);
  return values;
}

// A ControlPath differs for each host, but matters only while some ssh is sharing its connection.
function hasSharedConnections(values: OptionValues): boolean {
  const [path] = values.get('controlpath') ?? [];
  try {
    return !!path && readdirSync(dirname(path), { withFileTypes: true }).some((entry) => entry.isSocket());
  } catch {
    return false;
  }
}
