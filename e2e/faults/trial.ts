import { setTimeout as sleep } from 'node:timers/promises';
import type { LightHost } from '../support/light-host.ts';
import type { Running, RunResult } from '../support/run.ts';
import { FAULTS, type FaultName, mend } from './faults.ts';
import { reset, watchSite } from './host-state.ts';
import { converged, intact, truthful } from './invariants.ts';
import { describeProcess, type HostProcess, kill, loginProcesses } from './processes.ts';
import type { Rig } from './rig.ts';
import { type Phase, phaseOf } from './stretch.ts';

/** A run, or a login's processes after it, still there after this long have hung. A clean run takes about a second. */
const HANG_MS = 60_000;

export interface Trial {
  fault: FaultName;
  /** The part of the run in which it is to strike. */
  aim: Exclude<Phase, 'elsewhere'> | 'anywhere';
  /** Under `--no-wait`, commits share a request. */
  wait: boolean;
  /** How far through that part of a clean run the fault strikes, from 0 to 1. */
  point: number;
  /** Counting packets favours the handshake and the transfers; counting time favours the host's own work. */
  by: 'packets' | 'time';
  /** The bytes that a full disk still has room for. */
  room: number;
}

/** A packet on the victim's link, in a clean run. */
export interface Packet {
  time: number;
  phase: Phase;
}

interface Moment {
  /** Packets are counted from the start of this. */
  aim: Trial['aim'];
  packet: number;
  delayMs: number;
}

export interface Outcome {
  /** Whether the fault kept the run from succeeding. */
  disrupted: boolean;
  /** Where the run really was when it struck. */
  struck?: Phase;
  violations: string[];
  /** What the runs printed. */
  output: string;
}

/** Runs the deploy with no fault, and returns the packets on the victim's link. */
export async function rehearse(rig: Rig, wait: boolean): Promise<Packet[]> {
  const packets: Packet[] = [];
  for (const host of [rig.victim, rig.bystander]) reset(host);
  rig.link.on('chunk', () => packets.push({ time: performance.now(), phase: phaseOf(rig.victim) }));
  const result = await finish(deploy(rig, '-vv', ...(wait ? [] : ['--no-wait'])));
  rig.link.removeAllListeners('chunk');
  const problems = [...truthful(rig, result), ...converged(rig.victim)];
  if (!/\$ stage \d+ changes/.test(result.stderr)) problems.push('nothing was staged');
  if (problems.length > 0) throw new Error(`The deploy fails with no fault:\n${problems.join('\n')}\n${print(result)}`);
  return packets;
}

/** Runs the deploy into a fault, then once more without it, checking the guarantees all along. */
export async function runTrial(rig: Rig, trial: Trial, packets: Packet[]): Promise<Outcome> {
  const { victim, bystander } = rig;
  for (const host of [victim, bystander]) reset(host);
  rig.setImpatient(trial.fault === 'silence-link');

  const violations = new Set<string>();
  const note = (when: string, found: Iterable<string>): void => {
    for (const violation of found) violations.add(`${when}: ${violation}`);
  };

  const running = deploy(rig, ...(trial.wait ? [] : ['--no-wait']));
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
  if (!struck && violations.size === 0) return runTrial(rig, earlier(trial), packets);

  const next = await finish(deploy(rig, ...(faulty.signal ? [] : ['--limit', victim.name])));
  if (next.code !== 0) note('the next run', [`ended with ${next.code ?? next.signal}`]);
  for (const host of [victim, bystander]) note('after the next run', [...(await lingering(host)), ...converged(host)]);

  const output = `Under the fault:\n${print(faulty)}\nThe next run:\n${print(next)}`;
  return { disrupted: faulty.code !== 0, struck, violations: [...violations], output };
}

function earlier(trial: Trial): Trial {
  const aim = trial.point < 0.1 && trial.aim === 'commits' ? 'staging' : trial.aim;
  return { ...trial, aim, point: trial.point * 0.7 };
}

function deploy({ project }: Rig, ...flags: string[]): Running {
  return project.run(['inventory.ts', 'deploy.ts', '--json', ...flags]);
}

async function finish(running: Running): Promise<RunResult> {
  const watchdog = setTimeout(() => running.child.kill('SIGABRT'), HANG_MS);
  return running.finally(() => clearTimeout(watchdog));
}

// Tied to a packet, a moment keeps its place in the deploy however busy the machine is.
function momentOf({ aim, point, by }: Trial, all: Packet[]): Moment {
  const first = all.findIndex(({ phase }) => aim === 'anywhere' || phase === aim);
  // A phase lasts until the first packet of the next.
  const last = all.findLastIndex(({ phase }) => aim === 'anywhere' || phase === aim) + 1;
  const times = first < 0 ? [0] : all.slice(first, last + 1).map(({ time }) => time);
  if (by === 'packets') return { aim, packet: Math.floor(point * (times.length - 1)), delayMs: 0 };
  const [start, end] = [Math.min(...times), Math.max(...times)];
  const time = start + point * (end - start);
  const packet = times.findLastIndex((sent) => sent <= time);
  return { aim, packet, delayMs: time - (times[packet] ?? start) };
}

/** Calls `strike` at the given moment, and as long after each later packet until it succeeds. The result disarms it. */
function arm({ link, victim }: Rig, { aim, packet, delayMs }: Moment, strike: () => boolean): () => Phase | undefined {
  let seen = 0;
  let struck: Phase | undefined;
  let armed = true;
  const attempt = (): void => {
    if (!armed || struck) return;
    const phase = phaseOf(victim);
    if (strike()) struck = phase;
  };
  link.on('chunk', () => {
    if (seen === 0 && aim !== 'anywhere' && phaseOf(victim) !== aim) return;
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
  // One look misses a process that is being orphaned meanwhile.
  const look = (): HostProcess[] => [loginProcesses(host), loginProcesses(host)].find(({ length }) => length) ?? [];
  let stuck = look();
  for (; stuck.length > 0 && Date.now() < deadline; stuck = look()) await sleep(20);
  const violations = stuck.map((process) => `${host.name}: ${describeProcess(process)} never ended`);
  kill(stuck);
  return violations;
}

function print({ stdout, stderr }: RunResult): string {
  return stderr + stdout;
}
