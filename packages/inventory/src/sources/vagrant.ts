import { type Data, didYouMean, type HostEntry, UsageError } from '@fig-deploy/core';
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
    return readSshConfig(await runTool('vagrant', ['ssh-config', ...running]));
  },
};

// Each line is `time,machine,type,value`.
function readStates(output: string): Map<string, string> {
  return new Map(
    [...output.matchAll(/^\d+,([^,\n]+),state,(.*)$/gm)].map(([, name = '', state = '']) => [name, state]),
  );
}

function readSshConfig(output: string): HostEntry[] {
  return output
    .split(/^Host /m)
    .slice(1)
    .map((block) => {
      const data: Data = {};
      const options: Record<string, string[]> = {};
      for (const [, name = '', value = ''] of block.matchAll(/^ +(\w+) (.*\S)/gm)) {
        const key = KEYS[name];
        if (key) data[key] = name === 'Port' ? Number(value) : value;
        else options[name] = [...(options[name] ?? []), value];
      }
      return [block.slice(0, block.indexOf('\n')).trim(), { ...data, ssh_options: options }];
    });
}
