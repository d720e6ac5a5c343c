import type { Settings } from '../arguments/global.ts';
import { identityOf } from '../arguments/identity.ts';
import type { RemoteCommand } from '../connection/connection.ts';
import type { BatchedFact, CommandFact } from './fact.ts';

export type LeafFact = CommandFact<unknown, unknown> | BatchedFact<unknown, unknown>;

/** Who reads a fact, and where. Facts with one `key` can share a process. */
export interface Access {
  readonly key: string;
  readonly identityKey: string;
  readonly remote: Pick<RemoteCommand, 'identity' | 'env' | 'chdir' | 'timeout'>;
}

export interface FactRequest {
  /** Equal for requests that one answer serves. */
  readonly key: string;
  readonly fact: LeafFact;
  readonly args: unknown;
  readonly access: Access;
}

const accesses = new WeakMap<Settings, Access>();
const ids = new WeakMap<object, number>();
let lastId = 0;

/** Most hosts ask the same, and plans keep their requests for the whole run. So `keys` holds one copy of each key. */
export function factRequest(fact: LeafFact, args: unknown, settings: Settings, keys: Map<string, string>): FactRequest {
  const access = accessOf(settings);
  const key = `${idOf(fact)}${JSON.stringify(args, keyPart)}${access.key}`;
  if (!keys.has(key)) keys.set(key, key);
  return { key: keys.get(key) as string, fact, args, access };
}

export function idOf(object: object): number {
  if (!ids.has(object)) ids.set(object, ++lastId);
  return ids.get(object) ?? 0;
}

export function accessOf(settings: Settings): Access {
  let access = accesses.get(settings);
  if (!access) {
    const remote = {
      identity: identityOf(settings),
      env: settings.env,
      chdir: settings.chdir,
      timeout: settings.timeout,
    };
    access = { key: JSON.stringify(remote), identityKey: JSON.stringify(remote.identity), remote };
    accesses.set(settings, access);
  }
  return access;
}

// JSON alone would give every RegExp, Map and function the same key.
function keyPart(_key: string, value: unknown): unknown {
  if (value instanceof RegExp || typeof value === 'bigint') return { text: String(value) };
  if (value instanceof Map || value instanceof Set) return { entries: [...value] };
  return typeof value === 'function' ? { function: idOf(value) } : value;
}
