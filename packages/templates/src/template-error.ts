import { type SourceLocation, toError, UsageError } from '@fig-deploy/core';
import { describeLimit, LimitError } from './limits/sizes.ts';

/** A template cannot be found, parsed or rendered. */
export class TemplateError extends UsageError {}

/** Stops the render. Without a location, the statement that was running supplies its own. */
export function fail(message: string, location?: SourceLocation): never {
  throw new TemplateError(message, { location });
}

/** Turns whatever a statement threw into an error that names a template and a line. */
export function locate(thrown: unknown, location: SourceLocation): TemplateError {
  if (thrown instanceof TemplateError) {
    thrown.location ??= location;
    return thrown;
  }
  return new TemplateError(explain(thrown), { cause: thrown, location });
}

/** Whether the render as a whole has gone too far, so that no one filter is to blame. */
export function isExcess(thrown: unknown): boolean {
  return thrown instanceof LimitError || isRangeError(thrown, 'call stack') || isRangeError(thrown, 'string length');
}

function explain(thrown: unknown): string {
  if (isRangeError(thrown, 'call stack')) return 'A template, macro or value refers to itself without end.';
  return isRangeError(thrown, 'string length') ? describeLimit('characters') : toError(thrown).message;
}

function isRangeError(thrown: unknown, words: string): boolean {
  return thrown instanceof RangeError && thrown.message.includes(words);
}
