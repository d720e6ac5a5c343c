import { setTimeout as sleep } from 'node:timers/promises';
import type { LightHost } from '../support/light-host.ts';
import type { Running, RunResult } from '../support/run.ts';
import { FAULTS, type FaultName, mend } from './faults.ts';
import { reset, watchSite } from './host-state.ts';
import { converged, intact, truthful } from './invariants.ts';
import { describeProcess, kill, loginProcesses } from './processes.ts';
import type { Rig } from './rig.ts';

/** A run, or a login's processes after it, still there after this long have hung. A clean run takes about a second. */
const HANG_MS = 60_000;

export interface Trial {
  fault: FaultName;
  /** How far through a clean run the fault strikes, from 0 to 1. */
  point: number;
  /** Counting packets favours the handshake and the transfers; counting time favours the host's own work. */
  by: 'packets' | 'time';
  /** The bytes that a full disk still has room for. */
  room: number;
}

interface Moment {
  packet: number;
  delayMs: number;
}

export interface Outcome {
  /** Whether the fault kept the run from succeeding. */
  disrupted: boolean;
  violations: string[];
  /** What the runs printed. */
  output: string;
}

/** Runs the deploy with no fault, and returns the time of each packet on the victim's link. */
export async function rehearse(rig: Rig): Promise<number[]> {
  const packets: number[] = [];
  for (const host of [rig.victim, rig.bystander]) reset(host);
  rig.link.on('chunk', () => packets.push(performance.now()));
  const result = await finish(deploy(rig));
  rig.link.removeAllListeners('chunk');
  const problems = [...truthful(rig, result), ...converged(rig.victim)];
  if (problems.length > 0) throw new Error(`The deploy fails with no fault:\n${problems.join('\n')}\n${print(result)}`);
  return packets;
}

/** Runs the deploy into a fault, then once more without it, checking the guarantees all along. */
export async function runTrial(rig: Rig, trial: Trial, packets: number[]): Promise<Outcome> {
  const { victim, bystander } = rig;
  for (const host of [victim, bystander]) reset(host);
  rig.setImpatient(trial.fault === 'silence-link');

  const violations = new Set<string>();
  const note = (when: string, found: Iterable<string>): void => {
    for (const violation of found) violations.add(`${when}: ${violation}`);
  };

  const running = deploy(rig);
  const unwatch = watchSite(victim, () => note('during the run', intact(victim)));
  const scene = { ...rig, controller: running.child, room: trial.room };
  const disarm = arm(rig, momentOf(trial, packets), () => FAULTS[trial.fault](scene));
  const faulty = await finish(running).finally(unwatch);
  const struck = disarm();
  if (faulty.signal === 'SIGABRT') note('under the fault', ['the run hung']);
  else if (faulty.signal !== 'SIGKILL') note('under the fault', truthful(rig, faulty));

  mend(rig);
  rig.setImpatient(false);
  for (const host of [victim, bystander]) note('after the fault', [...(await lingering(host)), ...intact(host)]);
  // A run that was over before its fault proves nothing, so the trial is repeated with an earlier one.
  if (!struck && violations.size === 0) return runTrial(rig, { ...trial, point: trial.point * 0.9 }, packets);

  const next = await finish(deploy(rig, ...(faulty.signal ? [] : ['--limit', victim.name])));
  if (next.code !== 0) note('the next run', [`ended with ${next.code ?? next.signal}`]);
  for (const host of [victim, bystander]) note('after the next run', [...(await lingering(host)), ...converged(host)]);

  const output = `Under the fault:\n${print(faulty)}\nThe next run:\n${print(next)}`;
  return { disrupted: faulty.code !== 0, violations: [...violations], output };
}

function deploy({ project }: Rig, ...flags: string[]): Running {
  return project.run(['inventory.ts', 'deploy.ts', '--json', ...flags]);
}

async function finish(running: Running): Promise<RunResult> {
  const watchdog = setTimeout(() => running.child.kill('SIGABRT'), HANG_MS);
  return running.finally(() => clearTimeout(watchdog));
}

// Tied to a packet, a moment keeps its place in the deploy however busy the machine is.
function momentOf({ point, by }: Trial, packets: number[]): Moment {
  if (by === 'packets') return { packet: Math.floor(point * packets.length), delayMs: 0 };
  const [start, end] = [Math.min(...packets), Math.max(...packets)];
  const time = start + point * (end - start);
  const packet = packets.findLastIndex((sent) => sent <= time);
  return { packet, delayMs: time - (packets[packet] ?? start) };
}

/** Calls `strike` at the given moment, and as long after each later packet until it succeeds. The result disarms it. */
function arm({ link }: Rig, { packet, delayMs }: Moment, strike: () => boolean): () => boolean {
  let seen = 0;
  let struck = false;
  let armed = true;
  const attempt = (): void => {
    if (armed && !struck) struck = strike();
  };
  link.on('chunk', () => {
    if (seen++ < packet || struck) return;
    if (delayMs === 0) attempt();
    else setTimeout(attempt, delayMs);
  });
  return () => {
    armed = false;
    link.removeAllListeners('chunk');
    return struck;
  };
}

/** Waits for the processes of past logins to end, and names those that do not. It kills them for the next trial. */
async function lingering(host: LightHost): Promise<string[]> {
  const deadline = Date.now() + HANG_MS;
  while (loginProcesses(host).length > 0 && Date.now() < deadline) await sleep(20);
  const stuck = loginProcesses(host);
  const violations = stuck.map((process) => `${host.name}: ${describeProcess(process)} never ended`);
  kill(stuck);
  return violations;
}

function print({ stdout, stderr }: RunResult): string {
  return stderr + stdout;
}
