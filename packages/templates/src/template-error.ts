import { type SourceLocation, toError, UsageError } from '@fig-deploy/core';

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
  const { message } = toError(thrown);
  return new TemplateError(isEndless(thrown) ? 'A template, macro or value refers to itself without end.' : message, {
    cause: thrown,
    location,
  });
}

export function isEndless(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message.includes('call stack');
}
