import { setTimeout as sleep } from 'node:timers/promises';
import type { LightHost } from '../support/light-host.ts';
import type { Running, RunResult } from '../support/run.ts';
import { FAULTS, type FaultName, mend } from './faults.ts';
import { reset } from './host-state.ts';
import { converged, intact, truthful } from './invariants.ts';
import { loginProcesses } from './processes.ts';
import type { Rig } from './rig.ts';

/** A run, or a login's processes after it, still there after this long have hung. A clean run takes about a second. */
const HANG_MS = 60_000;

export interface Trial {
  fault: FaultName;
  /** How far through a clean run's traffic the fault is set off, from 0 to 1. */
  point: number;
  /** The pause between that packet and the fault, during which the host may be at work. */
  delayMs: number;
  /** The bytes that a full disk still has room for. */
  room: number;
}

export interface Outcome {
  /** Whether the fault kept the run from succeeding. */
  disrupted: boolean;
  violations: string[];
  /** What the runs printed. */
  output: string;
}

/** Runs the deploy with no fault, and returns the number of packets on the victim's link. */
export async function rehearse(rig: Rig): Promise<number> {
  let packets = 0;
  for (const host of [rig.victim, rig.bystander]) reset(host);
  rig.link.on('chunk', () => packets++);
  const result = await finish(deploy(rig));
  rig.link.removeAllListeners('chunk');
  const problems = [...truthful(rig, result), ...converged(rig.victim)];
  if (problems.length > 0) throw new Error(`The deploy fails with no fault:\n${problems.join('\n')}\n${print(result)}`);
  return packets;
}

/** Runs the deploy into a fault, then once more without it, checking the guarantees all along. */
export async function runTrial(rig: Rig, trial: Trial, packets: number): Promise<Outcome> {
  const { victim, bystander } = rig;
  for (const host of [victim, bystander]) reset(host);
  rig.setImpatient(trial.fault === 'silence-link');

  const violations = new Set<string>();
  const note = (when: string, found: Iterable<string>): void => {
    for (const violation of found) violations.add(`${when}: ${violation}`);
  };

  const running = deploy(rig);
  const disarm = arm(rig, Math.floor(trial.point * packets), trial.delayMs, () => {
    const struck = FAULTS[trial.fault]({ ...rig, controller: running.child, room: trial.room });
    note('as the fault struck', intact(victim));
    return struck;
  });
  const faulty = await finish(running);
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

/** Calls `strike` after the given packet, and after each later one until it succeeds. The result disarms it. */
function arm({ link }: Rig, packet: number, delayMs: number, strike: () => boolean): () => boolean {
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

/** Waits for the processes of past logins to end, and names those that do not. */
async function lingering(host: LightHost): Promise<string[]> {
  const deadline = Date.now() + HANG_MS;
  while (loginProcesses(host).length > 0 && Date.now() < deadline) await sleep(20);
  return loginProcesses(host).map(({ name }) => `${host.name}: the process ${name} never ended`);
}

function print({ stdout, stderr }: RunResult): string {
  return stderr + stdout;
}
