import { UsageError } from '../../errors.ts';
import { linkOf } from '../host-link.ts';
import { currentScope } from '../scope.ts';
import { type Callee, captureFrames, locationOf } from './call-site.ts';
import { WatchedPromise } from './watched.ts';

const ignore = (): void => {};

/** Has `text` given as a warning, with the line that called `callee`, unless the returned function is called in time. */
export function suspect(text: string, callee: Callee): () => void {
  const { deploy, turn } = currentScope();
  // Plans run too often to capture a stack, so the operation's own line serves.
  if (turn) return turn.phase === 'plan' ? turn.slips.suspect({ text }) : ignore;
  return deploy ? linkOf(deploy.host).slips.suspect({ text, location: locationOf(captureFrames(callee)) }) : ignore;
}

/** The promise that `callee` gives to a user, who may forget `await`. `what` is the call, as they write it. */
export function mustBeAwaited<T>(promise: Promise<T>, subject: string, what: string, callee: Callee): Promise<T> {
  const { deploy, turn } = currentScope();
  // This also keeps a rejection that nobody awaits from ending the process.
  const done = promise.then(ignore, ignore);
  if (deploy && !turn) deploy.recorder.questions.push(done);
  const text = `${subject} was never awaited, and a promise counts as true. Put \`await\` before ${what}.`;
  return new Answer(promise, suspect(text, callee), subject, what);
}

class Answer<T> extends WatchedPromise<T> {
  readonly #subject: string;
  readonly #what: string;

  constructor(promise: Promise<T>, onAwait: () => void, subject: string, what: string) {
    super(promise, onAwait);
    this.#subject = subject;
    this.#what = what;
  }

  // "[object Promise]" must not end up in a file.
  [Symbol.toPrimitive](): never {
    throw new UsageError(`${this.#subject} was used before it arrived. Put \`await\` before ${this.#what}.`);
  }
}
