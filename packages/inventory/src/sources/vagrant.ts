import { type Data, didYouMean, UsageError } from '@fig-deploy/core';
import { runTool } from '../run-tool.ts';
import type { InventorySource } from './registry.ts';

const KEYS: Readonly<Record<string, string>> = { HostName: 'ssh_hostname', User: 'ssh_user', Port: 'ssh_port' };

/** `@vagrant` is every running machine, and `@vagrant/name` is one. */
export const vagrant: InventorySource = {
  name: 'vagrant',
  async load({ target }) {
    const states = readStates(await runTool('vagrant', ['status', '--machine-readable']));
    if (target && !states.has(target)) {
      throw new UsageError(`there is no machine "${target}".${didYouMean(target, states.keys())}`);
    }
    const wanted = [...states.keys()].filter((name) => !target || name === target);
    const running = wanted.filter((name) => ['running', 'active'].includes(states.get(name) ?? ''));
    if (running.length === 0) {
      throw new UsageError(`${target ? `${target} is not` : 'no machine is'} running. Run \`vagrant up\`.`);
    }
    const hosts = readSshConfig(await runTool('vagrant', ['ssh-config', ...running]));
    const missing = running.find((name) => !hosts.some(([host, data]) => host === name && data.ssh_hostname));
    if (missing) throw new UsageError(`\`vagrant ssh-config\` gave no HostName for ${missing}.`);
    return hosts;
  },
};

// Each line is `time,machine,type,value`.
function readStates(output: string): Map<string, string> {
  const lines = [...output.matchAll(/^\d+,([^,\n]+),state,(.*)$/gm)];
  if (lines.length === 0) throw notUnderstood('status', output.trim().split('\n', 1).join());
  return new Map(lines.map(([, name = '', state = '']) => [name, state]));
}

function readSshConfig(output: string): [string, Data][] {
  return output
    .split(/^Host /m)
    .slice(1)
    .map((block) => {
      const data: Data = {};
      const options: Record<string, string[]> = {};
      // Settings are indented, and Vagrant's own notices are not.
      for (const [line] of block.matchAll(/^[ \t]+\S.*/gm)) {
        const [, name, value] = /^\s+(\w+)\s+(.*\S)/.exec(line) ?? [];
        if (!name || !value || (name === 'Port' && !/^\d+$/.test(value))) throw notUnderstood('ssh-config', line);
        const key = KEYS[name];
        if (key) data[key] = name === 'Port' ? Number(value) : value;
        else options[name] = [...(options[name] ?? []), value];
      }
      return [block.slice(0, block.indexOf('\n')).trim(), { ...data, ssh_options: options }];
    });
}

function notUnderstood(command: string, line: string): UsageError {
  return new UsageError(`this line of \`vagrant ${command}\` is not understood: ${JSON.stringify(line)}`);
}
