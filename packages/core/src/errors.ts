export interface SourceLocation {
  readonly file: string;
  readonly line: number;
}

/** The base of every error that fig-deploy raises on purpose. */
export class FigDeployError extends Error {
  /** The place in the user's own files that led to the error, where known. */
  location?: SourceLocation;
  /** Where `location` is in a template or the like: the operation that used it. */
  calledFrom?: SourceLocation;

  constructor(message: string, options?: ErrorOptions & { location?: SourceLocation }) {
    super(message, options);
    this.name = new.target.name;
    this.location = options?.location;
  }
}

/** A mistake in a deploy, an inventory or the command line. It stops the run before any change. */
export class UsageError extends FigDeployError {}

/** An operation, fact or deploy was given an argument that it cannot take. */
export class ArgumentError extends UsageError {}

/** Thrown by a hook to stop the run with a message and no stack trace. */
export class HookError extends FigDeployError {}

/** A host could not be reached, or was lost. */
export class ConnectionError extends FigDeployError {}

/** sudo, su or doas refused. */
export class PrivilegeError extends FigDeployError {}

/** An operation cannot do its work on this host. */
export class OperationError extends FigDeployError {}

/** A command ended with an exit code that is not a success. */
export class CommandError extends OperationError {
  readonly exitCode: number;

  constructor(message: string, exitCode: number) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** A command outlived its `timeout` and was ended. */
export class TimeoutError extends OperationError {}

/** The preview cannot know the answer, because it depends on something that has not run yet. */
export class UnknownError extends FigDeployError {}

/** A fact could not be read. This never means that the thing asked about is absent. */
export class FactError extends FigDeployError {}

/** A fact was not read, because the host is not ready for it. */
export class FactNotCollected extends FactError {}

/** The program that a fact needs is not installed. */
export class MissingCommandError extends FactNotCollected {}

/** A fact's precondition does not hold. */
export class FactPreconditionError extends FactNotCollected {}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
