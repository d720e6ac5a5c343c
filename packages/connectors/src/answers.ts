import type { ConnectContext } from '@fig-deploy/core';

export interface LoginContext extends ConnectContext {
  /** For a login that tests whether the host still lets us in: it has only the passwords that the run already knows. */
  readonly knownAnswersOnly?: boolean;
}

type Answer = Promise<string | undefined>;

/** Asks once a run for each key. */
export async function askOnce(context: LoginContext, key: string, ask: () => Answer): Answer {
  const answers = context.shared('answers', () => new Map<string, Answer>());
  if (!answers.has(key) && !context.knownAnswersOnly) answers.set(key, ask());
  return answers.get(key);
}
