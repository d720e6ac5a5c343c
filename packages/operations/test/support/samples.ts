import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { quote } from '@fig-deploy/core';
import { addDeploy, Inventory, runOps, State } from 'fig-deploy';
import { expect, onTestFinished, test } from 'vitest';

type Reply = string | { stdout?: string; stderr?: string; exitCode: number };

/** One test of operations against stand-ins for programs that the test hosts lack. */
export interface Sample {
  /** Calls the operations. */
  deploy(): unknown;
  /** What the programs answer, by command line, such as `'apk info -v'`. These add to the ones that all samples share. */
  replies?: Record<string, Reply>;
  /** Files in the scratch home folder, which is written `~` in `runs`. */
  files?: Record<string, string>;
  /** In order, every call of the programs that has no reply. */
  runs: string[];
  /** Of the last operation. By default `changed` if anything runs, else `unchanged`. */
  status?: 'changed' | 'unchanged';
  /** Part of the error with which the last operation must fail. */
  error?: string;
  /** Text that no command, as `-vvv` shows it, and no result may hold. */
  hidden?: string;
}

/**
 * Makes a test of each sample. The real engine and shell run the operations on this machine, with `programs` replaced
 * by scripts that only record their calls and print the replies, so an operation under test must do all of its work
 * through those programs. A dry run comes first, and must make none of the calls in `runs`.
 */
export function testSamples(programs: string[], shared: Record<string, Reply>, samples: Record<string, Sample>): void {
  test.each(Object.entries(samples))('%s', async (_, sample) => {
    const home = mkdtempSync(join(tmpdir(), 'fig-deploy-sample-'));
    onTestFinished(() => rmSync(home, { recursive: true }));
    const script = standIn({ ...shared, ...sample.replies }, join(home, 'calls'));
    const files = {
      calls: '',
      ...Object.fromEntries(programs.map((name) => [`bin/${name}`, script])),
      ...sample.files,
    };
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(home, path)), { recursive: true });
      writeFileSync(join(home, path), content, { mode: 0o700 });
    }
    const calls = () => readFileSync(join(home, 'calls'), 'utf8').replaceAll(home, '~').split('\0').slice(0, -1);
    const shown: unknown[] = [];
    const run = async (dry: boolean) => {
      const env = { HOME: home, PATH: `${home}/bin:/usr/bin:/bin` };
      const state = new State(new Inventory([['@local', { env }]]), {}, { dry });
      state.addCallbackHandler((event) => 'script' in event && shown.push(event.script));
      addDeploy(state, () => void sample.deploy());
      return (await runOps(state)).hosts[0]?.operations.at(-1);
    };

    await run(true);
    expect(calls(), 'the dry run').toEqual([]);
    const result = await run(false);
    expect(result?.error).toEqual(sample.error && expect.stringContaining(sample.error));
    expect(calls()).toEqual(sample.runs);
    if (sample.hidden) expect(JSON.stringify([shown, result])).not.toContain(sample.hidden);
    if (!sample.error) expect(result?.status).toBe(sample.status ?? (sample.runs.length > 0 ? 'changed' : 'unchanged'));
  });
}

function standIn(replies: Record<string, Reply>, log: string): string {
  const cases = Object.entries(replies).map(([line, reply]) => {
    const { stdout = '', stderr = '', exitCode } = typeof reply === 'string' ? { stdout: reply, exitCode: 0 } : reply;
    return `${quote(line)}) printf %s ${quote(stdout)}; printf %s ${quote(stderr)} >&2; exit ${exitCode} ;;`;
  });
  return `#!/bin/sh
set -- "\${0##*/}" "$@"
case "$*" in
${cases.join('\n')}
esac
printf '%s\\0' "$*" >>${quote(log)}
`;
}
