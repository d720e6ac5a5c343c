import { type Data, deferErrors, type Host, isPlainObject, UsageError } from '@fig-deploy/core';
import { OnDemand, type Variable } from '@fig-deploy/templates/ansible';
import { parseExactJson } from '../formats/json.ts';
import { FACT_NAMES, TASK_FACTS } from './fact-names.ts';

/** A render cannot wait for a host, so it ends with this, and is done again once the facts are in. */
export class FactsNeeded extends UsageError {
  readonly host: Host;

  constructor(host: Host, name: string) {
    super(`${name} is a gathered fact. In the deploy, put \`await ansibleFacts()\` before the line that reads this.`);
    this.host = host;
  }
}

const NOT_GATHERED = new Error('It is not gathered.');

// As in a play, they are gathered once. A member that we lack is an Error, and one that Ansible lacks is undefined.
const gathered = new WeakMap<Host, Readonly<Data>>();

export function factsOf(host: Host): Readonly<Data> | undefined {
  return gathered.get(host);
}

export function keepFacts(host: Host, facts: Readonly<Data>): void {
  if (!gathered.has(host)) gathered.set(host, facts);
}

/** The host whose facts would let the work that threw this go on. */
export function neededFacts(error: unknown): Host | undefined {
  if (error instanceof FactsNeeded) return error.host;
  return error instanceof Error ? neededFacts(error.cause) : undefined;
}

/** A fact, by its name without `ansible_`. For one that we lack, `standIn` may give a variable to use in its place. */
export function factOf(host: Host, name: string, standIn: () => Variable | undefined): Variable | undefined {
  const spelling = `ansible_${name}`;
  if (TASK_FACTS.test(name)) return standIn() ?? lack(spelling, NOT_GATHERED.message);
  const facts = gathered.get(host);
  if (!facts) throw new FactsNeeded(host, spelling);
  if (Object.hasOwn(facts, name) && !(facts[name] instanceof Error)) {
    return name === 'local' ? localFacts(facts.local as Data, host) : variableOf(facts[name], spelling, host);
  }
  const reason = FACT_NAMES.has(name) ? (facts[name] ?? NOT_GATHERED) : facts.interfaces;
  return reason instanceof Error ? (standIn() ?? lack(spelling, reason.message)) : undefined;
}

function variableOf(value: unknown, spelling: string, host: Host): Variable | undefined {
  if (value instanceof Error) lack(spelling, value.message);
  const adopt = (part: unknown): unknown => {
    if (!isPlainObject(part)) return part;
    const lacking = Object.keys(part).filter((key) => part[key] instanceof Error);
    return new OnDemand({
      owner: host.name,
      incomplete: `${spelling} cannot be listed or printed whole, since it lacks ${lacking.join(', ')}.`,
      get: (key) => (Object.hasOwn(part, key) ? variableOf(part[key], `${spelling}.${key}`, host) : undefined),
      names: () => Object.keys(part),
    });
  };
  const items = [value].flat();
  const isPartial = items.some(
    (item) => isPlainObject(item) && Object.values(item).some((one) => one instanceof Error),
  );
  if (isPartial) return { given: Array.isArray(value) ? value.map(adopt) : adopt(value) };
  return value === undefined ? undefined : { given: value };
}

// Parsed here, since floats and the order of keys would not survive as plain values.
function localFacts(local: Data, host: Host): Variable {
  const get = (name: string): Variable | undefined => {
    const text = Object.hasOwn(local, name) ? local[name] : undefined;
    if (text instanceof Error) lack(`ansible_local.${name}`, text.message);
    return typeof text === 'string' ? { parsed: parseExactJson(text, `${name}.fact`) } : undefined;
  };
  return { given: new OnDemand({ owner: host.name, get, names: () => Object.keys(local) }) };
}

function lack(spelling: string, reason: string): never {
  const advice = spelling.includes('.') ? '' : ' Give it a value in `data`, or with ansibleVars.';
  throw new UsageError(`Ansible's fact ${spelling} is not available. ${reason}${advice}`);
}

/** A host's facts for a deploy. One that we lack throws when it is read. */
export function plainFacts(host: Host): Readonly<Data> {
  const guarded = (value: unknown, spelling: string): unknown => {
    if (value instanceof Error) return new UsageError(`Ansible's fact ${spelling} is not available. ${value.message}`);
    if (Array.isArray(value)) return value.map((item) => guarded(item, spelling));
    if (!isPlainObject(value)) return value;
    const members = Object.entries(value).filter(([, item]) => item !== undefined);
    return deferErrors(Object.fromEntries(members.map(([key, item]) => [key, guarded(item, `${spelling}.${key}`)])));
  };
  const { local, ...facts } = gathered.get(host) ?? {};
  const parsed = Object.entries(local ?? {}).map(([name, text]) => [
    name,
    text instanceof Error ? text : JSON.parse(text),
  ]);
  const lacking = [...FACT_NAMES].filter((name) => name !== 'local').map((name) => [name, NOT_GATHERED]);
  return guarded(
    { ...Object.fromEntries(lacking), ...facts, ansible_local: Object.fromEntries(parsed) },
    'ansible_facts',
  ) as Data;
}
