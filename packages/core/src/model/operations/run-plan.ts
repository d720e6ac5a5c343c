import { toWork, type Work } from '../commands/command.ts';
import type { FactReader } from '../facts/reader.ts';
import { inScope, type Turn } from '../scope.ts';
import { operationContext } from './operation.ts';

/** Runs the plan of the turn's operation, and hands over each command as it is yielded. None of them runs. */
export function runPlan(turn: Turn, reader: FactReader, take: (work: Work) => unknown): Promise<void> {
  const { work, scope } = turn.call;
  return inScope({ deploy: scope, turn, reader }, async () => {
    if (work.kind !== 'operation') return;
    for await (const command of work.definition.plan(work.args, operationContext(turn))) take(toWork(command));
  });
}
