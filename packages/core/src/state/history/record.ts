import { basename } from 'node:path';
import { isPlainObject } from '../../model/arguments/arg.ts';
import { subjectsOf } from '../../model/commands/command.ts';
import { type Call, operationName, placeOf } from '../../model/operations/call.ts';
import type { Outcome } from '../../model/operations/result.ts';
import { type Origin, storable } from '../origin.ts';
import type { Revision } from './revision.ts';

export const VERSION = 1;

const MOST_BYTES = 16_000;
const MOST_PATHS = 5;
const LONGEST = 200;

/** An operation that changed the host or failed on it. It never has a command, output, an error's text or a value. */
export interface RecordedOperation {
  readonly name: string;
  readonly status: 'changed' | 'failed';
  /** The file and line that called it. */
  readonly at?: string;
  readonly paths?: readonly string[];
  readonly morePaths?: number;
  readonly ignored?: boolean;
  readonly rolledBack?: boolean;
}

/** What one run did to one host. */
export interface HistoryRecord extends Origin, Partial<Revision> {
  readonly version: number;
  /** The host's name in that run's inventory. */
  readonly host: string;
  readonly seconds: number;
  readonly status: 'ok' | 'failed' | 'interrupted' | 'stopped';
  /** These count the operations that did not fit, too. */
  readonly changed: number;
  readonly failed: number;
  readonly operations: readonly RecordedOperation[];
}

export type Heading = Omit<HistoryRecord, 'version' | 'changed' | 'failed' | 'operations'>;

/** Lists as many operations as fit, in their order. Failures are the last to be left out. */
export function recordOf(heading: Heading, outcomes: readonly (readonly [Call, Outcome])[]): HistoryRecord {
  const failures = outcomes.filter(([, { status }]) => status === 'failed');
  const changes = outcomes.filter(([, { status }]) => status !== 'failed');
  const record = { version: VERSION, ...heading, changed: changes.length, failed: failures.length, operations: [] };
  const kept = new Map<Call, RecordedOperation>();
  let room = MOST_BYTES - Buffer.byteLength(JSON.stringify(record));
  for (const [call, outcome] of [...failures.toReversed(), ...changes]) {
    const operation = recordedOperation(call, outcome);
    room -= Buffer.byteLength(JSON.stringify(operation)) + 1;
    if (room < 0) break;
    kept.set(call, operation);
  }
  return { ...record, operations: outcomes.flatMap(([call]) => kept.get(call) ?? []) };
}

/** Gives the record, or what is wrong with it. */
export function parseRecord(text: string): HistoryRecord | string {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return 'is damaged';
  }
  if (isPlainObject(value) && typeof value.version === 'number' && value.version > VERSION)
    return `is in format ${value.version}, and this fig-deploy reads ${VERSION}`;
  return isRecord(value) ? value : 'is damaged';
}

function recordedOperation(call: Call, { status, changes = [], ignored, rolledBack }: Outcome): RecordedOperation {
  const paths = [...new Set(subjectsOf(changes).filter((subject) => subject?.startsWith('/')))];
  const place = placeOf(call);
  return {
    name: storable([...call.scope.tasks, harmlessName(call)].join(' > '), LONGEST),
    status: status === 'failed' ? status : 'changed',
    at: place && storable(`${basename(place.file)}:${place.line}`, LONGEST),
    paths: paths.length > 0 ? paths.slice(0, MOST_PATHS).map((path) => storable(path, LONGEST)) : undefined,
    morePaths: paths.length > MOST_PATHS ? paths.length - MOST_PATHS : undefined,
    ignored,
    rolledBack,
  };
}

// A name that the deploy did not give may quote a command, a query or a URL. Only paths and plain names stay.
function harmlessName(call: Call): string {
  const operation = operationName(call);
  if (call.work.kind !== 'operation' || call.given.name === call.name) return call.name;
  const plain = call.name
    .slice(operation.length + 1)
    .split(', ')
    .every((word) => /^[\p{L}\p{N}_.@+~/-]+$/u.test(word));
  return plain && call.work.definition.idempotent !== false ? call.name : operation;
}

function isRecord(value: unknown): value is HistoryRecord {
  const isText = (field: unknown): boolean => typeof field === 'string';
  const isOperation = (item: unknown): boolean =>
    isPlainObject(item) &&
    [item.name, item.status, item.at ?? ''].every(isText) &&
    (item.paths === undefined || (Array.isArray(item.paths) && item.paths.every(isText)));
  return (
    isPlainObject(value) &&
    value.version === VERSION &&
    [value.run, value.time, value.user, value.from, value.deploy, value.status, value.commit ?? ''].every(isText) &&
    !Number.isNaN(Date.parse(value.time as string)) &&
    [value.seconds, value.changed, value.failed].every(Number.isFinite) &&
    Array.isArray(value.operations) &&
    value.operations.every(isOperation)
  );
}
