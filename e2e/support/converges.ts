import { join } from 'node:path';
import { expect } from 'vitest';
import type { TestHost } from './host.ts';
import { named, type Project, type Report } from './project.ts';
import type { RunOptions } from './run.ts';
import { scratch } from './scratch.ts';

const WATCHED = ['/etc', '/home', '/opt', '/root', '/srv', '/usr/local', '/var/lib/dpkg', '/var/spool', '/var/www'];

export interface ConvergeOptions extends RunOptions {
  /** The hosts whose files the dry run and the second run must leave alone. */
  hosts: TestHost[];
  /** The folders to watch on them, in place of /etc, /home, /srv and the like. */
  watch?: string[];
}

/** Asserts that a dry run changes nothing, that its saved plan applies and changes something, and that a second run does not. */
export async function converges(
  project: Project,
  args: string[],
  { hosts, watch, ...options }: ConvergeOptions,
): Promise<{ dry: Report; first: Report; second: Report }> {
  const state = (): Promise<string[][]> => Promise.all(hosts.map((host) => snapshot(host, watch)));
  const succeed = async (label: string, flags: string[]): Promise<Report> => {
    const { code, stderr, report } = await project.json([...args, ...flags], options);
    const failed = report.hosts.flatMap((host) => host.operations.filter((op) => op.status === 'failed'));
    expect(code, `${label} failed\n${stderr}${JSON.stringify(failed, null, 2)}`).toBe(0);
    return report;
  };

  const plan = join(scratch(), 'plan.json');
  const before = await state();
  const dry = await succeed('the dry run', ['--save-plan', plan]);
  expect(await state(), 'the dry run touched the hosts').toEqual(before);

  const first = await succeed('the first run', ['--plan', plan]);
  expect(named(first, 'changed'), 'the first run changed nothing').not.toEqual([]);

  const after = await state();
  const second = await succeed('the second run', []);
  expect(named(second, 'changed'), 'the second run reported changes').toEqual([]);
  expect(await state(), 'the second run touched the hosts').toEqual(after);
  return { dry, first, second };
}

/** A line for every path under the folders, which differs after any change to its content, owner or mode. */
export async function snapshot(host: TestHost, folders: string[] = WATCHED): Promise<string[]> {
  const script = `for d; do [ ! -e "$d" ] || find "$d" -exec stat -c '%n %f %u:%g %s %i %z' {} +; done`;
  return (await host.sh(['sh', '-c', script, 'sh', ...folders])).split('\n').sort();
}
