import { readFileSync } from 'node:fs';
import { type HostReport, isPlainObject, type Stop, toError, UsageError } from '@fig-deploy/core';
import { decodeTextFile } from '@fig-deploy/inventory';
import { EXIT } from '../run/exit-codes.ts';

// The worst first.
const SEVERITY: readonly number[] = [EXIT.failure, EXIT.usage, EXIT.interrupted, EXIT.drift, EXIT.success];

/** What `--json` prints for a run, as far as merging looks into it. Its changes are as the document has them. */
export interface RunDocument {
  readonly dry: boolean;
  readonly ok: boolean;
  readonly exitCode: number;
  readonly error?: { readonly message: string };
  readonly stop?: Stop;
  readonly hosts: readonly HostReport[];
  readonly messages?: readonly object[];
}

/** One document for the runs that wrote these files, which must be over different hosts. */
export function mergeDocuments(files: readonly string[]): RunDocument {
  const documents = files.map(readDocument);
  const [{ dry }] = documents as [RunDocument];
  const other = documents.findIndex((document) => document.dry !== dry);
  if (other >= 0) throw new UsageError(`One of ${files[0]} and ${files[other]} is a dry run, and one is not.`);
  const sources = new Map<string, string>();
  for (const [at, file] of files.entries()) {
    for (const { name } of documents[at]?.hosts ?? []) {
      if (sources.has(name)) throw new UsageError(`The host ${name} is in both ${sources.get(name)} and ${file}.`);
      sources.set(name, file);
    }
  }
  const exitCode = SEVERITY.find((code) => documents.some((document) => document.exitCode === code)) as number;
  return {
    ...{ dry, ok: exitCode === EXIT.success, exitCode },
    error: documents.find(({ error }) => error)?.error,
    stop: documents.find(({ stop }) => stop)?.stop,
    hosts: documents.flatMap(({ hosts }) => hosts),
    messages: documents.flatMap(({ messages = [] }) => messages),
  };
}

function readDocument(file: string): RunDocument {
  let document: unknown;
  try {
    document = JSON.parse(decodeTextFile(readFileSync(file), file));
  } catch (error) {
    // A shard that was killed leaves an empty file, and must not pass for one with nothing to do.
    const why = error instanceof SyntaxError ? 'it is not JSON, or was cut short' : toError(error).message;
    throw new UsageError(`Cannot read ${file}: ${why}.`);
  }
  if (isPlainObject(document) && typeof document.version === 'number' && document.version > 1)
    throw new UsageError(`${file} has version ${document.version}, and this fig-deploy reads 1. Upgrade fig-deploy.`);
  if (!isRunDocument(document)) throw new UsageError(`${file} is not what --json prints for a run.`);
  return document;
}

function isRunDocument(value: unknown): value is RunDocument {
  const every = (list: unknown, test: (item: Record<string, unknown>) => unknown): boolean =>
    Array.isArray(list) && list.every((item) => isPlainObject(item) && test(item));
  const isNamed = ({ name, status }: Record<string, unknown>): boolean =>
    typeof name === 'string' && typeof status === 'string';
  const isOperation = (item: Record<string, unknown>): boolean =>
    isNamed(item) && [item.tasks, item.commands, item.changes].every(Array.isArray);
  return (
    isPlainObject(value) &&
    value.version === 1 &&
    typeof value.dry === 'boolean' &&
    SEVERITY.includes(value.exitCode as number) &&
    every(value.hosts, (host) => isNamed(host) && isPlainObject(host.counts) && every(host.operations, isOperation))
  );
}
