import { createHmac, randomBytes } from 'node:crypto';
import { settingsOf } from '../machines/machine.ts';
import { type Host, recordOf } from '../model/inventory/host.ts';
import { type Call, isShown, operationName, placeOf } from '../model/operations/call.ts';
import type { OperationStatus } from '../model/operations/result.ts';
import type { PlanDifference } from '../model/run/difference.ts';
import { maskSecrets } from '../text/secret.ts';
import { isCertain, type RunPlan, type StepPlan } from './plan.ts';
import { hashOf, hashOfCall, type Inputs, type SealedTerm } from './terms.ts';

const HASH_LENGTH = 32;

/** What somebody agreed to for one step. It holds no content or secret, only salted hashes. */
export interface ApprovedStep {
  /** With its handler and tasks, and the delegate that it runs on. */
  readonly title: string;
  readonly operation: string;
  readonly status: OperationStatus;
  readonly certain: boolean;
  readonly terms: readonly SealedTerm[];
  /** Only where it is not certain: its arguments, and the local files that it may send. */
  readonly call?: string;
  readonly inputs?: readonly SealedTerm[];
}

export interface ApprovedHost {
  readonly name: string;
  /** Two inventories may give one name to different machines. */
  readonly address: string;
  readonly steps: readonly ApprovedStep[];
}

/** A plan as far as it binds: plain data, which can be saved. */
export interface Approval {
  readonly salt: string;
  readonly hosts: readonly ApprovedHost[];
}

/** A host that could not be planned is in it with no steps. */
export function approvalOf(plan: RunPlan, hosts: readonly Host[]): Approval {
  const salt = randomBytes(16).toString('base64url');
  const stepsOf = (host: Host): ApprovedStep[] => shownSteps(plan, host).map((step) => approvedStep(step, salt));
  return {
    salt,
    hosts: hosts.map((host) => ({ name: host.name, address: addressHash(host, salt), steps: stepsOf(host) })),
  };
}

export function addressHash(host: Host, salt: string): string {
  const { connect_to, ssh_hostname, ssh_port } = recordOf(host).data();
  return salted(hashOf([connect_to, ssh_hostname, ssh_port && String(ssh_port)]), salt);
}

/** Pairs each step of a plan with the approved one of the same title, counting those that share a title in order. */
export function matchSteps(approval: Approval, plan: RunPlan): Map<Call, ApprovedStep> {
  const byName = new Map(approval.hosts.map((host) => [host.name, host]));
  const matches = new Map<Call, ApprovedStep>();
  for (const host of plan.hosts.keys()) {
    const waiting = new Map<string, ApprovedStep[]>();
    for (const step of byName.get(host.name)?.steps.toReversed() ?? []) {
      const key = `${step.operation} ${step.title}`;
      if (!waiting.get(key)?.push(step)) waiting.set(key, [step]);
    }
    for (const { call } of shownSteps(plan, host)) {
      const match = waiting.get(`${operationName(call)} ${titleOf(call)}`)?.pop();
      if (match) matches.set(call, match);
    }
  }
  return matches;
}

/** All that a plan does beyond an approval. Less to do is no difference. */
export function differencesFrom(approval: Approval, plan: RunPlan): Map<Call, PlanDifference> {
  const matches = matchSteps(approval, plan);
  const places = new Map(approval.hosts.flatMap(({ steps }) => steps.map((step, at) => [step, at])));
  const differences = new Map<Call, PlanDifference>();
  for (const host of plan.hosts.keys()) {
    let reached = -1;
    for (const step of shownSteps(plan, host)) {
      const approved = matches.get(step.call);
      const details = stepDifferences(step, approved, approval.salt);
      if (approved && (step.terms?.length || !isCertain(step))) {
        const place = places.get(approved) as number;
        if (place < reached) details.push('it runs later than it did in the plan');
        reached = Math.max(reached, place);
      }
      if (details.length > 0) differences.set(step.call, differenceOf(step.call, details));
    }
  }
  return differences;
}

export function differenceOf(call: Call, details: readonly string[]): PlanDifference {
  return { host: call.host.name, name: titleOf(call), location: placeOf(call), details };
}

/** A line for each term that is not among those allowed. A term that is allowed once covers one command. */
export function termsBeyond(allowed: readonly SealedTerm[], terms: readonly SealedTerm[]): string[] {
  const left = new Map<string, number>();
  for (const { hash } of allowed) left.set(hash, (left.get(hash) ?? 0) + 1);
  const texts = new Set(allowed.map(({ text }) => text));
  return terms.flatMap(({ text, hash }) => {
    const count = left.get(hash) ?? 0;
    left.set(hash, count - 1);
    if (count > 0) return [];
    return texts.has(text) ? `${text} (not as planned)` : text;
  });
}

export function withSalt(terms: readonly SealedTerm[], salt: string): SealedTerm[] {
  return terms.map(({ text, hash }) => ({ text, hash: salted(hash, salt) }));
}

export function inputTerms(inputs: Inputs = new Map()): SealedTerm[] {
  return [...inputs].map(([name, hash]) => ({ text: `send the local ${name}`, hash: hashOf([name, hash]) }));
}

function stepDifferences(step: StepPlan, approved: ApprovedStep | undefined, salt: string): string[] {
  if (step.error) return approved?.status === 'failed' ? [] : [`it would fail: ${maskSecrets(step.error.message)}`];
  const fresh = approvedStep(step, salt);
  const details = termsBeyond(approved?.terms ?? [], fresh.terms);
  if (fresh.certain || details.length > 0) return details;
  if (!approved) return ['this step is new, and what it will do cannot be known'];
  if (step.status === 'unknown' && approved.status !== 'unknown')
    return [`what it will do can no longer be known: ${maskSecrets(step.reason ?? '')}`];
  // It is held in its turn to what was approved as certain, whatever this plan makes of it.
  if (approved.certain) return [];
  if (fresh.call !== approved.call) return ['its arguments have changed'];
  return termsBeyond(approved.inputs ?? [], fresh.inputs ?? []);
}

function approvedStep(step: StepPlan, salt: string): ApprovedStep {
  const { call, status } = step;
  const certain = isCertain(step);
  const common = { title: titleOf(call), operation: operationName(call), status, certain };
  const terms = withSalt(step.terms ?? [], salt);
  if (certain) return { ...common, terms };
  const inputs = withSalt(inputTerms(step.inputs), salt);
  return { ...common, terms, call: salted(hashOfCall(call, settingsOf(call)), salt), inputs };
}

function shownSteps(plan: RunPlan, host: Host): StepPlan[] {
  return plan.hosts.get(host)?.steps.filter(({ call }) => isShown(call)) ?? [];
}

function titleOf({ name, scope: { handler, tasks }, host, target }: Call): string {
  const path = [...(handler === undefined || handler === name ? [] : [handler]), ...tasks, name];
  return maskSecrets(path.join(' > ')) + (target === host ? '' : ` (on ${target.name})`);
}

function salted(hash: string, salt: string): string {
  return createHmac('sha256', salt).update(hash).digest('base64url').slice(0, HASH_LENGTH);
}
