import { maskSecrets } from '../../text/secret.ts';
import type { Change } from '../commands/command.ts';
import { type Call, operationName, placeOf } from './call.ts';
import type { OperationResult, Outcome } from './result.ts';

/** An outcome as users see it, with its secrets masked. */
export function resultOf(call: Call, outcome: Outcome): OperationResult {
  const { status, reason, error, ignored, provisional, unsettles, irreversible, rolledBack, truncated } = outcome;
  return {
    name: maskSecrets(call.name),
    operation: operationName(call),
    tasks: call.scope.tasks.map(maskSecrets),
    handler: call.scope.handler && maskSecrets(call.scope.handler),
    transaction: call.scope.transaction && maskSecrets(call.scope.transaction.name),
    delegatedTo: call.target === call.host ? undefined : call.target.name,
    location: placeOf(call),
    status,
    reason: reason && maskSecrets(reason),
    error: error && maskSecrets(error.message),
    ignored,
    provisional,
    unsettles,
    irreversible,
    rolledBack,
    stdout: maskSecrets(outcome.stdout ?? ''),
    stderr: maskSecrets(outcome.stderr ?? ''),
    truncated,
    retries: outcome.retries ?? 0,
    commands: outcome.commands?.map(maskSecrets) ?? [],
    changes: outcome.changes?.map(maskChange) ?? [],
  };
}

function maskChange(change: Change): Change {
  const masked = Object.entries(change).map(([key, value]) => [
    key,
    key !== 'kind' && typeof value === 'string' ? maskSecrets(value) : value,
  ]);
  return Object.fromEntries(masked);
}
