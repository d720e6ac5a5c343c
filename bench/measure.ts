import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Link } from '../e2e/support/link.ts';
import { parseReport } from '../e2e/support/project.ts';
import { type RunOptions, run } from '../e2e/support/run.ts';
import { scratch } from '../e2e/support/scratch.ts';

export interface Command extends RunOptions {
  argv: string[];
  /** The command prints fig-deploy's JSON, which counts requests. */
  json?: boolean;
}

export interface Contender {
  tool: string;
  runs: number;
  command: Command;
  /** Untimed: puts the hosts in the state from which a run starts. */
  before?(): Promise<unknown>;
  /** Untimed: throws unless the run did its work. */
  after?(): Promise<unknown>;
}

interface Sample {
  seconds: number;
  /** Peak resident memory of the largest process on the controller. */
  megabytes: number;
  /** The most that any host was sent. */
  requests?: number;
  /** The mean for a connection, as its link counted them. */
  turns?: number;
}

export interface Measurement extends Sample {
  tool: string;
  /** The seconds of every run; `seconds` is their median. */
  runs: number[];
}

/** Times the contenders in turns, so that a busy moment on the machine falls on all of them alike. */
export async function measure(title: string, contenders: Contender[], links: Link[] = []): Promise<Measurement[]> {
  const samples = new Map(contenders.map((contender) => [contender, [] as Sample[]]));
  for (let round = 0; contenders.some(({ runs }) => round < runs); round++) {
    for (const [{ tool, runs, command, before, after }, taken] of samples) {
      if (round >= runs) continue;
      await before?.();
      const sample = await time(command, links);
      await after?.();
      taken.push(sample);
      console.error(`${title}: ${tool} ${sample.seconds.toFixed(2)} s`);
    }
  }
  return [...samples].map(([{ tool }, taken]) => {
    const runs = taken.map((sample) => sample.seconds);
    const megabytes = Math.max(...taken.map((sample) => sample.megabytes));
    return { ...taken.at(-1), tool, runs, seconds: median(runs), megabytes };
  });
}

/** Runs a command that must succeed. */
export async function time({ argv, json, ...options }: Command, links: Link[] = []): Promise<Sample> {
  const usage = join(scratch(), 'usage');
  for (const link of links) link.turns = link.connections = 0;

  const start = performance.now();
  const result = await run(['time', '--format=%M', `--output=${usage}`, ...argv], options);
  const seconds = (performance.now() - start) / 1000;
  if (result.code !== 0) {
    throw new Error(`${argv.join(' ')} failed:\n${result.stdout.slice(-3000)}${result.stderr.slice(-3000)}`);
  }

  const sum = (key: 'turns' | 'connections'): number => links.reduce((total, link) => total + link[key], 0);
  return {
    seconds,
    megabytes: (Number(readFileSync(usage, 'utf8')) * 1024) / 1e6,
    requests: json ? Math.max(...parseReport(result).hosts.map((host) => host.requests)) : undefined,
    turns: sum('connections') > 0 ? sum('turns') / sum('connections') : undefined,
  };
}

function median(values: number[]): number {
  const middle = values.toSorted((a, b) => a - b).slice((values.length - 1) >> 1, (values.length >> 1) + 1);
  return middle.reduce((a, b) => a + b) / middle.length;
}
