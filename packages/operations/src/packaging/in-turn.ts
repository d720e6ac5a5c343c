import { type Command, type Plan, UnknownError } from '@fig-deploy/core';

/**
 * Runs the parts of an operation in order. In a preview, one part that cannot be foreseen leaves the result unknown
 * only if no other is sure to change something.
 */
export async function* inTurn(...parts: (Plan | readonly Command[] | false)[]): Plan {
  let doubt: UnknownError | undefined;
  let changes = false;
  for (const part of parts) {
    try {
      for await (const command of part || []) {
        changes ||= typeof command !== 'object' || command.options.changedWhen === undefined;
        yield command;
      }
    } catch (error) {
      if (!(error instanceof UnknownError)) throw error;
      doubt = error;
    }
  }
  if (doubt && !changes) throw doubt;
}
