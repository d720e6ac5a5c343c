import type { Change, HostReport, OperationResult, Report } from '@fig-deploy/core';
import { type Differ, formerValue } from './diff.ts';
import { Keyword } from './json.ts';

/** A run's part of the `--json` document. Fields are named one by one, since each is promised for ever. */
export function reportFields(report: Report, differ?: Differ, extra?: (host: string) => object): object {
  const { stop } = report;
  return {
    stop: stop && { cause: new Keyword(stop.cause), message: stop.message },
    // Each is put together only as it is written.
    hosts: report.hosts.map((host) => ({ toJSON: () => ({ ...hostFields(host, differ), ...extra?.(host.name) }) })),
  };
}

function hostFields(host: HostReport, differ?: Differ): object {
  const { name, status, error, location, reason, rolledBack, leftBehind, requests, counts } = host;
  const operations = host.operations.map((operation) => operationFields(operation, differ));
  return {
    name,
    status: new Keyword(status),
    error,
    location,
    reason,
    rolledBack,
    leftBehind,
    requests,
    counts,
    operations,
  };
}

function operationFields(result: OperationResult, differ?: Differ): object {
  const { name, operation, tasks, handler, delegatedTo, location, reason, error, ignored, provisional } = result;
  const { unsettles, stdout, stderr, truncated, retries, commands, transaction, irreversible, rolledBack } = result;
  return {
    ...{ name, status: new Keyword(result.status), operation, tasks, handler, delegatedTo, location },
    ...{ reason, error, ignored, provisional, unsettles, stdout, stderr, truncated, retries, commands },
    ...{ transaction, irreversible, rolledBack },
    changes: result.changes.map((change) => ({ kind: new Keyword(change.kind), ...changeFields(change, differ) })),
  };
}

function changeFields(change: Change, differ?: Differ): object {
  if (change.kind === 'note') return { text: change.text };
  if (change.kind === 'content')
    return { path: change.path, readable: change.readable, diff: differ && `${differ([change]).join('\n')}\n` };
  return { subject: change.subject, attribute: change.attribute, before: formerValue(change), after: change.after };
}
